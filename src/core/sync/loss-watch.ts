import { BusinessError, ErrorCode, someOf } from '../base/errors.ts';
import type { Operations } from '../graph/operations.ts';
import type { State } from '../protocol/messages.ts';
import { isAhead, isPartial, type LastMutationId, LastMutationIds, persistedPart } from '../protocol/mutation-ids.ts';
import { descendsFrom, wasOverruledAfter } from '../protocol/origin.ts';
import type { Connection } from './connection.ts';
import type { Confirmed } from './inbox.ts';
import { touchesDisk, watchAllKeys, watchWrites } from './lost-keys.ts';
import type { Replica } from './replica.ts';
import { Missed } from './resubmission.ts';

/**
 * The context has joined a hub whose state has not grown from the context's own. Until the first batch that it sends
 * there is confirmed, any change that arrives may beat the data in that batch, and so cost the context writes.
 */
interface Risk {
  batch: number;
  /** Whether the hub lacks writes of this context's that cannot be sent again. */
  hasMissedWrites: boolean;
  /** Whether the batch resubmits the context's retained state, or would if the hub lacked any of it. */
  isResubmitting: boolean;
  /** The keys that the last report named. */
  reported?: string[];
}

/** A write that was sent apart from the batches, and that the hub has yet to answer. */
export interface Proposed {
  number: number;
  operations: Operations;
}

/** Finds out whether a change of hub has cost this context writes, so that no loss is silent. */
export class LossWatch {
  readonly #replica: Replica;
  readonly #connection: Connection;
  #risk: Risk | undefined;
  /** This context's last mutation id as of its last write that changed a record, until that is known to be on disk. */
  #unsaved: LastMutationId | undefined;

  constructor(replica: Replica, connection: Connection) {
    this.#replica = replica;
    this.#connection = connection;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved !== undefined;
  }

  /** The hub has said that the context's writes up to this id have changed a record. */
  noteUnsaved(own: LastMutationId): void {
    this.#unsaved = own;
  }

  /** The hub has saved the context's writes up to this id. */
  noteSaved(own: LastMutationId): void {
    if (this.#unsaved && !isAhead(this.#unsaved, own)) this.#unsaved = undefined;
  }

  /**
   * Compares a snapshot with the state that the context had `before`, lets `adopt` rebase the replica on it, and
   * reports the writes that this costs. `isExcused` says that such a loss is expected, or is reported by other means.
   */
  checkSnapshot(before: Confirmed, snapshot: State, isExcused: boolean, adopt: (missed: Missed) => void): void {
    const { id, outbox, hasWritten } = this.#replica;
    const { origin } = snapshot;
    const had = new LastMutationIds(before.lastMutationIds).of(id);
    const has = new LastMutationIds(snapshot.lastMutationIds).of(id);
    this.#noteUnsavedUpTo(has);
    const lacksUnsaved = this.#unsaved !== undefined && isAhead(this.#unsaved, persistedPart(has));
    if (lacksUnsaved) this.#unsaved = undefined;
    const lacksWrites = lacksUnsaved || isPartial(has) || isAhead(had, has);

    const isForked = !descendsFrom(origin, before);
    const earlier = this.#openRisk;
    // Within one history, a key that the hub lacks has most likely been deleted since, and must not come back. That
    // does not hold until a hub has confirmed the context's resubmission: a fork may date from before its data came.
    const isStillLate = isForked && (earlier?.isResubmitting ?? false);
    const hasAll = !lacksWrites && !isStillLate && origin.historyId === before.origin.historyId;

    if (lacksWrites || isForked || wasOverruledAfter(origin, before.sequence)) {
      const wasMissingWrites = earlier?.hasMissedWrites ?? false;
      this.#risk = {
        batch: Math.max(has[1], outbox.confirmed) + 1,
        hasMissedWrites: lacksUnsaved || (lacksWrites && hasWritten && !isExcused) || wasMissingWrites,
        isResubmitting: !hasAll,
      };
    }
    const missed = origin.diskUnreadAfter === undefined ? Missed.State : Missed.StateAndDisk;
    this.checkRebase(() => adopt(hasAll ? Missed.Nothing : missed), lacksUnsaved);
    if (!outbox.batches.length) this.#risk = undefined;
  }

  /** Lets `rebase` put the hub's changes under this context's own, and reports it if that costs the context writes. */
  checkRebase(rebase: () => void, isLossCertain = false): void {
    const risk = this.#openRisk;
    if (!risk) {
      rebase();
      return;
    }
    const { graph } = this.#replica;
    const pending = this.#replica.pendingOperations();
    const findLosses = risk.hasMissedWrites ? watchAllKeys(graph) : watchWrites(graph, pending);
    rebase();
    const keys = findLosses();
    if (!isLossCertain && keys.every((key) => risk.reported?.includes(key))) return;
    risk.reported = keys;
    this.#connection.report(writesLost(keys));
  }

  get #openRisk(): Risk | undefined {
    return this.#risk && this.#risk.batch > this.#replica.outbox.confirmed ? this.#risk : undefined;
  }

  /** A snapshot may include writes whose confirmation never came, and so never said that they have to be saved. */
  #noteUnsavedUpTo([context, applied, committed]: LastMutationId): void {
    const { outbox, graph } = this.#replica;
    const batches = outbox.batches.slice(0, Math.max(0, applied - outbox.confirmed));
    const underWay = this.#connection.proposer?.underWay;
    const proposed = underWay?.number === committed ? underWay : undefined;
    if (!batches.length && !proposed) return;
    const isToSave = touchesDisk(graph);
    const count = batches.findLastIndex(({ operations }) => isToSave(operations)) + 1;
    let [, batch, proposal] = this.#unsaved ?? [context, 0, 0];
    if (count) batch = outbox.confirmed + count;
    if (proposed && isToSave(proposed.operations)) proposal = committed;
    if (batch || proposal) this.#unsaved = [context, batch, proposal];
  }
}

function writesLost(keys: string[]): BusinessError {
  return new BusinessError(
    ErrorCode.WritesLost,
    'The hub was replaced while this context could not answer, and the new one lacks some of its changes. ' +
      `Check ${someOf(keys) || 'the persisted keys that it last changed or erased'}, and make those changes again.`,
  );
}
