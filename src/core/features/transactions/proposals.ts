import { BusinessError, ErrorCode, hubUnavailable } from '../../base/errors.ts';
import { type Deferred, deferred } from '../../base/waiting.ts';
import { type Decision, Message } from '../../protocol/messages.ts';
import { isPartial } from '../../protocol/mutation-ids.ts';
import type { Connection } from '../../sync/connection.ts';
import type { Proposer } from '../../sync/connection-states.ts';
import type { Proposed } from '../../sync/loss-watch.ts';
import type { Replica } from '../../sync/replica.ts';
import type { Attempt } from './attempt.ts';

/** An attempt that the hub has yet to answer. */
interface Proposal extends Proposed {
  attempt: Attempt;
  outcome: Deferred<boolean>;
}

/** Sends a context's attempts to the hub, one at a time, and finds out what became of each, also across hubs. */
export class Proposals implements Proposer {
  underWay: Proposal | undefined;
  readonly #replica: Replica;
  readonly #connection: Connection;
  /** The number of the last proposal. */
  #count = 0;
  /** The number of the last proposal whose transactions are settled. Later numbers are attempts at the current ones. */
  #ended = 0;
  /** Set while the hub keeps this context queued for a lease, because it expects another transaction from it. */
  #queued: { lease: Deferred<void>; isWanted: boolean } | undefined;

  constructor(replica: Replica, connection: Connection) {
    this.#replica = replica;
    this.#connection = connection;
  }

  get expectsMessage(): boolean {
    return this.underWay !== undefined || (this.#queued?.isWanted ?? false);
  }

  /** Returns a promise if the next attempt has to wait for a lease. The promise also resolves if the hub is lost. */
  claimLease(): Promise<void> | undefined {
    if (!this.#queued) return undefined;
    this.#queued.isWanted = true;
    this.#replica.port?.expectAnswer();
    return this.#queued.lease.promise;
  }

  /** Resolves with true once the attempt is committed and applied, or with false when it is time to run it again. */
  propose(attempt: Attempt): Promise<boolean> {
    if (this.#isCommittedAlready) {
      this.#ended = this.#count;
      return Promise.reject(transactionInDoubt());
    }
    const expectations = attempt.expectations(this.#replica.graph);
    const { operations } = attempt;
    const proposal: Proposal = { number: ++this.#count, attempt, operations, outcome: deferred() };
    this.underWay = proposal;
    // The definitions of the attempt's new objects are in the open batch, and have to reach the hub first.
    this.#replica.sendOpenBatch();
    this.#replica.port?.post([Message.Transaction, proposal.number, operations, expectations]);
    return proposal.outcome.promise;
  }

  decided([type, sequence, isToSave, isQueued]: Decision): void {
    const { inbox, context, wantsHub } = this.#connection;
    if (this.#queued && !this.#queued.isWanted) this.#replica.port?.post([Message.Pass]);
    this.#leaveQueue();
    if (!this.underWay) return;
    const isCommitted = type === Message.Committed;
    if (wantsHub) {
      const { number, operations } = this.underWay;
      if (isQueued) this.#queued = { lease: deferred(), isWanted: false };
      inbox.sequence = sequence;
      // The hub does not send the operations back, so they are queued here as if they were another context's update.
      if (isCommitted && operations.length)
        inbox.add([Message.Update, sequence, operations, context, inbox.own[1], number]);
      if (isToSave) inbox.losses.noteUnsaved(inbox.own);
      inbox.drain();
    }
    this.#settle(isCommitted);
  }

  reconnected(): void {
    if (!this.underWay) return;
    const { own } = this.#connection.inbox;
    const isCommitted = own[2] === this.underWay.number && !isPartial(own);
    if (isCommitted || !this.#isCommittedAlready) this.#settle(isCommitted);
    else this.#abandon(transactionInDoubt());
  }

  interrupted(reason?: Error): void {
    this.#leaveQueue();
    if (!reason) return;
    const outcome = 'This transaction was under way, and may or may not have been committed.';
    this.#abandon(this.#connection.wantsHub ? hubUnavailable(`${reason.message} ${outcome}`) : reason);
  }

  /** Whether some hub has committed an attempt at the current transactions. A rerun would then apply them twice. */
  get #isCommittedAlready(): boolean {
    return this.#connection.inbox.own[2] > this.#ended;
  }

  #leaveQueue(): void {
    this.#queued?.lease.resolve();
    this.#queued = undefined;
  }

  #settle(isCommitted: boolean): void {
    const { attempt, outcome } = this.underWay as Proposal;
    this.underWay = undefined;
    if (isCommitted) this.#ended = this.#count;
    if (isCommitted && this.#connection.wantsHub) attempt.committed();
    outcome.resolve(isCommitted);
  }

  #abandon(reason: Error): void {
    this.underWay?.outcome.reject(reason);
    this.underWay = undefined;
    this.#ended = this.#count;
  }
}

function transactionInDoubt(): BusinessError {
  return new BusinessError(
    ErrorCode.WritesLost,
    'This transaction was committed by a hub that then died, and only some of its writes may have survived. ' +
      'Check what it changed before running it again.',
  );
}
