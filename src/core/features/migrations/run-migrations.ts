import { tagOf } from '../../base/bytes.ts';
import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import type { Id } from '../../base/kinds.ts';
import type { Random } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';
import { Context } from '../../binding/context.ts';
import { resolveContextWith } from '../../binding/current-context.ts';
import { applyOperations } from '../../graph/apply.ts';
import type { Graph } from '../../graph/graph.ts';
import { Op, type Operation, type Operations } from '../../graph/operations.ts';
import { describeGraph } from '../../graph/traverse.ts';
import { keepApart } from './keep-apart.ts';

interface Migrator {
  version?: number | undefined;
  migrations?: Record<number, () => unknown> | undefined;
  /** The context of the page that runs the steps. */
  page: Context;
  random: Random;
}

export interface Migration {
  /** The data after the steps. */
  graph: Graph;
  /** What takes the data from before the steps to that. */
  operations: Operations;
  /** Passes on to the page's `onError` what went wrong without ending a step. Call it once the migration counts. */
  report(): void;
}

/**
 * Runs the steps after version `from`, and leaves `graph` as it is. Each step has a context of its own, in which
 * nothing is linked or connected yet. So it works the same whether or not older tabs are open, and whether the step
 * before it has run just now or a year ago.
 */
export function runMigrations(graph: Graph, from: number, { migrations = {}, page, random }: Migrator): Migration {
  const errors: BusinessError[] = [];
  const report = (): void => {
    for (const error of errors) page.reporter.report(error);
  };
  // Whole numbers are listed in ascending order.
  const steps = Object.entries(migrations).filter(([to]) => Number(to) > from);
  const migration: Migration = { graph, operations: steps.length ? [] : closingKeys(graph).flat(), report };
  for (const [to, step] of steps) {
    const context = new Context(random);
    context.reporter.log = (error) => errors.push(error);
    applyOperations(context.replica.graph, describeGraph(migration.graph).operations);
    try {
      runStep(step, context, page);
    } catch (cause) {
      const message = `The migration to version ${to} failed, so no data was changed: ${messageOf(cause)}`;
      throw new BusinessError(ErrorCode.MigrationFailed, message, { cause });
    }
    migration.graph = context.replica.graph;
    migration.operations = migration.operations.concat(context.replica.pendingOperations());
    migration.graph.restoreOrder();
  }
  return migration;
}

function runStep(step: () => unknown, context: Context, page: Context): void {
  const { replica, bindings, encoder, updates } = context;
  // An async function must not even start, or its writes after the first `await` would go to the page's stores.
  if (tagOf(step) === 'AsyncFunction') throw notSynchronous();
  for (const operation of closingKeys(replica.graph)) replica.write(operation);
  const outer = resolveContextWith(() => context);
  const rejoin = keepApart(page, context);
  try {
    const result = step();
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function' || replica.scopesEnded) {
      Promise.resolve(result).catch(ignore);
      throw notSynchronous();
    }
    // Watchers have to run now, while the stores are still the step's.
    updates.flush();
    // Every change counts, even one that no proxy saw or that PersistenceV2 does not trace.
    const objects = bindings.all().filter((object) => encoder.holds(object));
    encoder.encode(
      objects.map(({ raw }) => raw),
      { placeOf: () => 'A stored object', unseenWrites: 'anywhere' },
    );
    context.finishRun();
  } finally {
    rejoin();
    resolveContextWith(outer);
  }
  for (const record of replica.graph.stores.persistenceV2.entries.values()) replica.write([Op.Save, record as Id]);
  for (const operation of closingKeys(replica.graph)) replica.write(operation);
}

/** A link would stop its key from being deleted, and a connection would refuse any other class. */
function closingKeys({ stores }: Graph): Operation[] {
  return [stores.appStorage.opened, stores.persistenceV2.opened].flatMap((opened) =>
    opened.names().map((key): Operation => [Op.Delete, opened.id, key]),
  );
}

function notSynchronous(): BusinessError {
  return new BusinessError(
    ErrorCode.BadTransaction,
    'A step must be synchronous, and is a transaction already. Await what it needs before calling startApp.',
  );
}
