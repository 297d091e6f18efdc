import type { Id } from '../../base/kinds.ts';
import { warn } from '../../base/reporter.ts';
import type { Graph } from '../../graph/graph.ts';
import { idScopeOf } from '../../graph/id-scopes.ts';
import { APP_STORAGE, Op, type Operation, type Operations, placeWritten, split } from '../../graph/operations.ts';
import { storeId } from '../../graph/store.ts';
import { reachableFrom } from '../../graph/traverse.ts';
import type { Batch } from '../../sync/batch.ts';
import type { OfflineCheck, OfflineLog } from '../../sync/offline-log.ts';
import type { OutcomeReport } from '../../sync/outcome-report.ts';

const REMEDY = 'Migrate in an ability, or after awaiting startApp.';

const checks = new WeakMap<OfflineLog, BlindMigration>();

export function blindMigrationIn(log: OfflineLog): BlindMigration {
  if (!checks.has(log)) checks.set(log, new BlindMigration());
  return checks.get(log) as BlindMigration;
}

/**
 * Detects a migration from PersistentStorage to PersistenceV2 that ran before `startApp`: keys were persisted and
 * erased again, and PersistenceV2 was written to. Such a migration could read only defaults, so on joining an app it
 * would replace the user's data with those.
 */
class BlindMigration implements OfflineCheck {
  /** The keys that were persisted and then erased, while they could only hold their defaults. */
  readonly #keys = new Set<string>();
  #records: string[] = [];
  /** The objects of PersistenceV2. */
  #objects = new Set<Id>();

  note(operations: Operations): void {
    const [defaults, persisted] = [new Set<unknown>(), new Set<unknown>()];
    for (const operation of split(operations)) {
      const [op, store, key] = operation;
      if (op === Op.Persist) persisted.add(key);
      if (op === Op.Default && store === APP_STORAGE && operation[4]) defaults.add(key);
      if (op === Op.Delete && store === APP_STORAGE) defaults.delete(key);
      if (isUnpersist(operation) && persisted.delete(key) && defaults.has(key)) this.#keys.add(key as string);
    }
  }

  isIn({ graph, operations }: Batch): boolean {
    this.note(operations);
    if (!this.#keys.size) return false;
    const { persistenceV2 } = graph.stores;
    const defaults = split(operations).filter(([op, store]) => op === Op.Default && store === persistenceV2.id);
    const scopes = new Set<unknown>(defaults.map((operation) => operation[4]));
    this.#records = persistenceV2.names();
    this.#objects = reachableFrom(graph, persistenceV2.entries.values());
    // An object that was written and then replaced is no longer reachable, but its id scope identifies it.
    for (const id of graph.nodes.ids()) if (idScopeOf(id) && scopes.has(idScopeOf(id))) this.#objects.add(id);
    return true;
  }

  safePartOf(operations: Operations, graph: Graph, outcomes: OutcomeReport): Operations {
    const all = split(operations);
    if (!all.some((operation) => this.#writesObject(operation))) return operations;
    const what = `A migration of ${JSON.stringify([...this.#keys][0])} ran before startApp, and so read only defaults.`;
    const hasData =
      [...this.#keys].some((key) => graph.stores.persistentStorage.has(key) || graph.isPersisted(key)) ||
      this.#records.some((name) => graph.stores.persistenceV2.has(name));
    if (!hasData) {
      // Warn even so, or the developer would not see the mistake until a user has data.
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

function isUnpersist([op, store]: Operation): boolean {
  return op === Op.Erase && store === storeId('persistentStorage');
}
