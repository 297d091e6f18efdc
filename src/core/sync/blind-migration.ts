import type { Id } from '../base/kinds.ts';
import { warn } from '../base/reporter.ts';
import type { Graph } from '../graph/graph.ts';
import { Op, type Operation, type Operations, placeWritten, split } from '../graph/operations.ts';
import { storeId } from '../graph/store.ts';
import type { Wire } from '../graph/wire.ts';
import type { OutcomeReport } from './outcome-report.ts';

const REMEDY = 'Migrate in an ability, or after awaiting startApp.';

/**
 * Before a start, keys were persisted and erased again, and PersistenceV2 was written to. That is a migration, but one
 * that could only read defaults. If it joined an app that has data, those would take the place of the user's.
 */
export class BlindMigration {
  readonly #keys: ReadonlySet<string>;
  readonly #records: Wire[];
  /** The objects of PersistenceV2. */
  readonly #objects: ReadonlySet<Id>;

  constructor(keys: ReadonlySet<string>, records: Wire[], objects: ReadonlySet<Id>) {
    this.#keys = keys;
    this.#records = records;
    this.#objects = objects;
  }

  /** What may join `graph`, which holds the app's state. */
  safePartOf(operations: Operations, graph: Graph, outcomes: OutcomeReport): Operations {
    const all = split(operations);
    if (!all.some((operation) => this.#writesObject(operation))) return operations;
    const what = `A migration of ${JSON.stringify([...this.#keys][0])} ran before startApp, and so read only defaults.`;
    const hasData =
      [...this.#keys].some((key) => graph.stores.persistentStorage.has(key) || graph.isPersisted(key)) ||
      this.#records.some((name) => graph.stores.persistenceV2.has(name));
    if (!hasData) {
      // The mistake should show before any user has data.
      warn(`${what} ${REMEDY}`);
      return operations;
    }
    const outcome = 'Its deleteProp calls, and all writes to PersistenceV2 before the start, were dropped.';
    outcomes.noteDropped(`${what} ${outcome} ${REMEDY}`);
    return all.filter((operation) => !this.#writesObject(operation) && !this.#movesKey(operation)).flat();
  }

  #writesObject(operation: Operation): boolean {
    return this.#objects.has(placeWritten(operation)?.id as Id);
  }

  #movesKey(operation: Operation): boolean {
    return (operation[0] === Op.Persist || isUnpersist(operation)) && this.#keys.has(operation[2] as string);
  }
}

export function isUnpersist([op, store]: Operation): boolean {
  return op === Op.Erase && store === storeId('persistentStorage');
}
