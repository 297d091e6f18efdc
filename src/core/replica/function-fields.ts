import type { Table } from '../model/nodes.ts';
import type { Observable } from '../observed/observable.ts';
import { ABSENT } from '../values/identity.ts';
import { readEntry, staysLocal } from '../values/kinds.ts';
import type { Attempt } from './attempt.ts';
import type { Bindings } from './bindings.ts';

interface FieldWrite {
  target: Observable;
  table: Table;
  key: unknown;
  value: unknown;
}

/**
 * The graph knows nothing of a function in a field, so it cannot take one back or commit one. Call before the write.
 */
export function keepFunctionInStep(attempt: Attempt, bindings: Bindings, write: FieldWrite): void {
  const { target, table, key, value } = write;
  const before = readEntry(target.raw, target.kind, key);
  if (!staysLocal(target.kind, before) && !staysLocal(target.kind, value)) return;
  const show = (wanted: unknown): void => {
    const wire = table.get(key as string);
    const shared = wire === ABSENT ? wire : bindings.valueOf(wire);
    for (const each of target.withTwins) each.show(key, staysLocal(target.kind, wanted) ? wanted : shared);
  };
  attempt.addEffect({ undo: () => show(before), redo: () => show(value) });
}
