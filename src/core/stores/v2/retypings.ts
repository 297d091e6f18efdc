import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import type { Context } from '../../binding/context.ts';
import { Table, type TableKey } from '../../graph/nodes.ts';
import { pathOfEntry } from '../../graph/paths.ts';
import { QUARANTINE_NOTE } from '../../graph/record-names.ts';
import { beforeWriteReturns } from '../../signals/write-end.ts';
import type { Changes } from '../../sync/changes.ts';
import { quarantineName } from './record-notes.ts';
import { namePlaces } from './repairs.ts';
import { TYPES, typeOfStored } from './shapes.ts';

/**
 * Reports that another build's restore has changed the type of a field which this context holds. An ordinary write may
 * change a field's type too, but only a restore quarantines the old value. So the sign is a new quarantine note.
 */
export class Retypings {
  readonly #context: Context;
  /** For each record that is connected here, the names of the quarantine notes that are no news. */
  readonly #known = new Map<string, Set<string>>();

  constructor(context: Context) {
    this.#context = context;
  }

  follow(name: string, record: Table): void {
    if (!this.#known.has(name)) this.accept(name, record);
  }

  /** Takes the notes that the record has now as known. Call after this context's own restore. */
  accept(name: string, record: Table): void {
    this.#known.set(name, new Set(record.names().filter((each) => each.startsWith(QUARANTINE_NOTE))));
  }

  forget(name: string): void {
    this.#known.delete(name);
  }

  apply({ tables, hasForeign, isJoin }: Changes): void {
    const { replica, reporter } = this.#context;
    const { graph } = replica;
    if (!hasForeign || isJoin || replica.scope) return;
    const retyped: TableKey[] = [];
    for (const [id, { before }] of tables) {
      const table = graph.nodes.get(id);
      if (!(table instanceof Table) || table.kind !== 'object' || graph.isRoot(table)) continue;
      for (const [key, old] of before) {
        const now = table.get(key);
        if (old === now) continue;
        if (old !== ABSENT && now !== ABSENT && typeOfStored(graph, old) === typeOfStored(graph, now)) continue;
        const field = { table, key: key as string };
        if (this.#hasNewNote(field) && old !== ABSENT) retyped.push(field);
      }
    }
    if (!retyped.length) return;
    const error = new BusinessError(
      ErrorCode.BuildsDisagree,
      `Another context has changed the type of ${namePlaces(retyped, (field) => pathOfEntry(graph, field))} ` +
        'to fit its class, here too. The old value is kept. If it runs another build, reload the older tabs, and set ' +
        "startApp's `version`, with `migrations`. If not, give that field only values of its default's type.",
    );
    beforeWriteReturns(() => reporter.report(error));
  }

  /** Also brings what is known of the field's notes up to date. */
  #hasNewNote({ table, key }: TableKey): boolean {
    const { graph } = this.#context.replica;
    const notes = TYPES.map((type) => quarantineName(table.id, type, key));
    let hasNew = false;
    for (const [name, known] of this.#known) {
      const record = graph.nodeOf(graph.stores.persistenceV2.get(name)) as Table | undefined;
      if (!record) continue;
      for (const note of notes) {
        const wasKnown = known.delete(note);
        if (!record.has(note)) continue;
        known.add(note);
        hasNew ||= !wasKnown;
      }
    }
    return hasNew;
  }
}
