import { ABSENT } from '../base/identity.ts';
import type { Table } from '../graph/nodes.ts';
import { readEntry, staysLocal } from '../observe/access.ts';
import type { Observable } from '../observe/observable.ts';
import type { WriteScope } from '../sync/write-scope.ts';
import { applyEntry } from './checked-apply.ts';
import type { Context } from './context.ts';

/**
 * Makes a field that holds a function follow a write scope's rollback and commit. Such a field is not in the graph, so
 * undoing the batch would not restore it. Call before the write.
 */
export function keepFunctionInStep(
  scope: WriteScope,
  { bindings, stale, replica: { graph } }: Context,
  target: Observable,
  table: Table,
  key: unknown,
  value: unknown,
): void {
  const before = readEntry(target.raw, target.kind, key);
  if (!staysLocal(target.kind, before) && !staysLocal(target.kind, value)) return;
  const setField = (wanted: unknown): void => {
    const wire = table.get(key as string);
    const shared = wire === ABSENT ? wire : bindings.valueOf(wire);
    const held = staysLocal(target.kind, wanted) ? wanted : shared;
    for (const each of bindings.allFor(graph.resolve(table.id))) stale.contain(each, () => applyEntry(each, key, held));
    stale.replaceFailed();
  };
  scope.addEffect({ undo: () => setField(before), redo: () => setField(value) });
}
