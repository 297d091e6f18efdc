import { OnDemand } from '../base/on-demand.ts';
import type { Graph } from '../graph/graph.ts';
import type { Operations } from '../graph/operations.ts';
import { sizeOf } from '../graph/wire.ts';
import type { Batch } from './batch.ts';
import type { Ids } from './ids.ts';
import type { OutcomeReport } from './outcome-report.ts';

const SLACK_BYTES = 1_000_000;

export const compaction = /* @__PURE__ */ new OnDemand(
  () => import('./compaction.ts'),
  'Writes pile up in memory until startApp',
);

/** Looks for writes that were made with no app, and that would harm the app's data. PersistenceV2 supplies one. */
export interface OfflineCheck {
  /** Called before the operations are compacted, which drops the evidence. */
  note(operations: Operations): void;
  /** Whether the batch may hold such writes. It is called while the batch is applied. */
  isIn(batch: Batch): boolean;
  /** The operations without those writes. `graph` holds the app's state. */
  safePartOf(operations: Operations, graph: Graph, outcomes: OutcomeReport): Operations;
}

/**
 * While a context is in no app, all its writes stay pending in one batch, to be rebased on the app's state if one ever
 * starts. This keeps that batch from growing without end, by compacting it each time that it has doubled.
 */
export class OfflineLog {
  /** How many of the batch's items have been measured, and their size. */
  #measured = 0;
  #size = 0;
  #limit = SLACK_BYTES;

  /** False for as long as the code that compacts has not arrived. */
  hasOutgrown({ operations }: Batch): boolean {
    while (this.#measured < operations.length) this.#size += sizeOf(operations[this.#measured++]);
    return this.#size > this.#limit && compaction.want() !== undefined;
  }

  /** Call while the batch is undone. The result is undone too. */
  compact(batch: Batch, ids: Ids): Batch {
    const shorter = (compaction.code as typeof import('./compaction.ts')).compacted(batch, ids);
    this.#measured = shorter.operations.length;
    this.#size = sizeOf(shorter.operations);
    this.#limit = 2 * this.#size + SLACK_BYTES;
    return shorter;
  }
}
