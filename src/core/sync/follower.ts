import { type BusinessError, ErrorCode } from '../base/errors.ts';
import { type Deferred, deferred } from '../base/waiting.ts';
import type { Attempt } from '../features/transactions/attempt.ts';
import { Op, type Operations } from '../graph/operations.ts';
import {
  type Decision,
  Message,
  type Ordered,
  type OrderListener,
  type Sequence,
  type Snapshot,
  type State,
  type ToHub,
} from '../protocol/messages.ts';
import { isAhead, isPartial, type LastMutationId, LastMutationIds, persistedPart } from '../protocol/mutation-ids.ts';
import { descendsFrom, type Origin, wasOverruledAfter } from '../protocol/origin.ts';
import { Inbox } from './inbox.ts';
import { touchesDisk, transactionInDoubt, watchAllKeys, watchWrites, writesLost } from './losses.ts';
import type { Replica } from './replica.ts';

/** A transaction that the hub has yet to answer. */
interface Proposal {
  number: number;
  attempt: Attempt;
  operations: Operations;
  isCommitted: Deferred<boolean>;
}

/**
 * The context has joined a hub whose state has not grown from its own. Until the first batch that it sends there is
 * confirmed, any change that arrives may beat the data which that batch offers, and so cost the context writes.
 */
interface Rebase {
  batch: number;
  /** Whether the hub lacks writes of this context's that cannot be sent again. */
  hasMissedWrites: boolean;
  /** The keys that the last report named. */
  reported?: string[];
}

/** Moves a replica along the hub's order, and keeps all that another hub would need in order to go on from there. */
export class Follower {
  /** The sequence number of the last message, which may still be in the inbox. Undefined before the first snapshot. */
  arrived: Sequence | undefined;
  /** Once this is set the replica works alone, and only the fate of a transaction is still passed on. */
  isDetached = false;
  /** For a page that left of its own accord, it is no loss if the app's unpersisted keys have ended meanwhile. */
  wasAway = false;
  listener: OrderListener | undefined;
  readonly #replica: Replica;
  readonly #context: string;
  readonly #post: (message: ToHub) => void;
  readonly #onLoss: (loss: BusinessError) => void;
  readonly #inbox: Inbox;
  #origin: Origin | undefined;
  #lastMutationIds = new LastMutationIds();
  #proposal: Proposal | undefined;
  #proposals = 0;
  /** The number of the last proposal whose transactions have ended. Later ones are attempts at the present ones. */
  #ended = 0;
  /** Set from when the hub has put this context in line for a transaction that it may not have, until its lease. */
  #place: { lease: Deferred<void>; isWanted: boolean } | undefined;
  #owesAnswer = false;
  #rebase: Rebase | undefined;
  /** This context's last mutation id as of its last write that changed a record, until that is known to be on disk. */
  #unsaved: LastMutationId | undefined;

  constructor(replica: Replica, post: (message: ToHub) => void, onLoss: (loss: BusinessError) => void) {
    this.#replica = replica;
    this.#context = replica.id;
    this.#post = post;
    this.#onLoss = onLoss;
    this.#inbox = new Inbox(replica);
  }

  /** The number of the last batch whose confirmation has arrived. */
  get confirmed(): number {
    return Math.max(this.#ownMutationId[1], this.#replica.outbox.confirmed);
  }

  get isWaiting(): boolean {
    return this.#proposal !== undefined || this.#place?.isWanted || this.confirmed < this.#replica.outbox.sent;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved !== undefined;
  }

  get lastMutationIds(): LastMutationId[] {
    return this.#lastMutationIds.list();
  }

  get #ownMutationId(): LastMutationId {
    return this.#lastMutationIds.of(this.#context);
  }

  get #openRebase(): Rebase | undefined {
    return this.#rebase && this.#rebase.batch > this.#replica.outbox.confirmed ? this.#rebase : undefined;
  }

  /** Whether some hub has committed an attempt at the transactions that have yet to end. */
  get #isCommittedAlready(): boolean {
    return this.#ownMutationId[2] > this.#ended;
  }

  state(): State {
    this.drain();
    const [origin, sequence] = [this.#origin as Origin, this.arrived as Sequence];
    return { origin, sequence, lastMutationIds: this.lastMutationIds, operations: this.#replica.confirmedState() };
  }

  /** Takes a hub's snapshot, and works out from its last mutation id what has become of this context's writes. */
  adopt([, state, problems]: Snapshot): void {
    const { origin, sequence, lastMutationIds, operations } = state;
    this.listener?.restart(state);
    const replica = this.#replica;
    const before = { origin: this.#origin, sequence: this.arrived as Sequence, lastMutationIds: this.#lastMutationIds };
    this.#origin = origin;
    this.#lastMutationIds = new LastMutationIds(lastMutationIds);
    this.arrived = sequence;
    this.#owesAnswer = true;
    replica.outbox.send = (number, { operations, includes }) =>
      this.#post(includes ? [Message.Batch, number, operations, includes] : [Message.Batch, number, operations]);
    if (!before.origin) {
      replica.join(operations, origin.historyId);
      return;
    }

    const lastMutationId = this.#ownMutationId;
    const [, applied, committed] = lastMutationId;
    this.#noteUnsavedUpTo(lastMutationId);
    const lacksUnsaved = this.#unsaved !== undefined && isAhead(this.#unsaved, persistedPart(lastMutationId));
    if (lacksUnsaved) this.#unsaved = undefined;
    const lacksWrites =
      isPartial(lastMutationId) || lacksUnsaved || isAhead(before.lastMutationIds.of(this.#context), lastMutationId);
    // Within one history id, a key that the hub lacks has most likely been deleted since, and must not come back.
    const hubHasAll = !lacksWrites && origin.historyId === before.origin.historyId;
    const isForked = !descendsFrom(origin, before.origin.historyId, before.sequence);
    const isExcused = !replica.hasWritten || this.wasAway || problems.some(([code]) => code === ErrorCode.WritesLost);
    const earlier = this.#openRebase;
    if (!hubHasAll || isForked || wasOverruledAfter(origin, before.sequence)) {
      this.#rebase = {
        batch: Math.max(applied, replica.outbox.confirmed) + 1,
        hasMissedWrites: lacksUnsaved || (lacksWrites && !isExcused) || !!earlier?.hasMissedWrites,
      };
    }
    this.wasAway = false;
    this.#change(() => replica.rejoin(state, applied, hubHasAll, before.lastMutationIds.list()), lacksUnsaved);
    if (!replica.outbox.batches.length) this.#rebase = undefined;

    if (!this.#proposal) return;
    const isCommitted = committed === this.#proposal.number && !isPartial(lastMutationId);
    if (isCommitted || !this.#isCommittedAlready) this.#settle(isCommitted);
    else this.abandonProposal(transactionInDoubt());
  }

  /** Returns whether it is time to `drain`. */
  add(message: Ordered): boolean {
    this.arrived = message[1];
    if (message[0] === Message.Confirmed)
      this.#lastMutationIds.note([this.#context, message[2], this.#ownMutationId[2]]);
    else if (message.length > 3) this.#lastMutationIds.note(message.slice(3) as LastMutationId);
    if (message[0] === Message.Confirmed && message[3]) this.#unsaved = this.#ownMutationId;
    if (this.listener) this.#tell(this.listener, message);
    this.#owesAnswer ||= message[0] === Message.Update && message[2][0] === Op.MarkGarbage;
    return this.#inbox.add(message) || this.#owesAnswer;
  }

  /** Call on asking the hub to save. The result is for when it has. */
  expectSaved(): () => void {
    const asked: LastMutationId = [this.#context, this.#replica.outbox.sent, this.#ownMutationId[2]];
    return () => {
      if (this.#unsaved && !isAhead(this.#unsaved, asked)) this.#unsaved = undefined;
    };
  }

  probed(): void {
    this.#owesAnswer = true;
  }

  drain(): void {
    const messages = this.#inbox.take();
    if (messages[0]?.[0] === Message.Update) this.#change(() => this.#replica.receive(messages));
    else if (messages.length) this.#replica.receive(messages);
    if (this.#owesAnswer) this.#post([Message.Seen, this.arrived as Sequence]);
    this.#owesAnswer = false;
  }

  /** Undefined unless the next transaction has to wait for a lease. It also resolves if the hub is lost. */
  claimLease(): Promise<void> | undefined {
    if (this.#place) this.#place.isWanted = true;
    return this.#place?.lease.promise;
  }

  leaveQueue(): void {
    this.#place?.lease.resolve();
    this.#place = undefined;
  }

  propose(attempt: Attempt): Promise<boolean> {
    if (this.#isCommittedAlready) {
      this.#ended = this.#proposals;
      return Promise.reject(transactionInDoubt());
    }
    const expectations = attempt.reads.expectations(this.#replica.graph);
    const proposal: Proposal = {
      number: ++this.#proposals,
      attempt,
      operations: attempt.operations,
      isCommitted: deferred(),
    };
    this.#proposal = proposal;
    // The definitions of its new objects have to get there first.
    this.#replica.sendOpenBatch();
    this.#post([Message.Transaction, proposal.number, proposal.operations, expectations]);
    return proposal.isCommitted.promise;
  }

  decided([type, sequence, isToSave, isQueued]: Decision): void {
    const isCommitted = type === Message.Committed;
    const proposal = this.#proposal;
    if (this.#place && !this.#place.isWanted) this.#post([Message.Pass]);
    this.leaveQueue();
    if (!proposal) return;
    if (!this.isDetached) {
      if (isQueued) this.#place = { lease: deferred(), isWanted: false };
      const { number, operations } = proposal;
      this.arrived = sequence;
      if (isCommitted && operations.length) {
        this.add([Message.Update, sequence, operations, this.#context, this.#ownMutationId[1], number]);
      }
      if (isToSave) this.#unsaved = this.#ownMutationId;
      this.drain();
    }
    this.#settle(isCommitted);
  }

  /** Nobody is left to ask how the transaction that is under way has ended. */
  abandonProposal(reason: Error): void {
    this.#proposal?.isCommitted.reject(reason);
    this.#proposal = undefined;
    this.#ended = this.#proposals;
  }

  #tell(listener: OrderListener, message: Ordered): void {
    const { batches, confirmed } = this.#replica.outbox;
    if (message[0] === Message.Confirmed) {
      listener.ordered(batches[message[2] - confirmed - 1].operations, this.#ownMutationId);
    } else {
      listener.ordered(message[2], message.length > 3 ? (message.slice(3) as LastMutationId) : undefined);
    }
  }

  /** The last mutation id settles writes whose confirmation never came, and with it the news that they have to be saved. */
  #noteUnsavedUpTo([context, applied, committed]: LastMutationId): void {
    const { outbox, graph } = this.#replica;
    const batches = outbox.batches.slice(0, Math.max(0, applied - outbox.confirmed));
    const proposal = this.#proposal?.number === committed ? this.#proposal : undefined;
    if (!batches.length && !proposal) return;
    const isToSave = touchesDisk(graph);
    const count = batches.findLastIndex(({ operations }) => isToSave(operations)) + 1;
    const [, batch, transaction] = this.#unsaved ?? [context, 0, 0];
    if (count) this.#unsaved = [context, outbox.confirmed + count, transaction];
    if (proposal && isToSave(proposal.operations)) this.#unsaved = [context, this.#unsaved?.[1] ?? batch, committed];
  }

  /** Lets `work` put the hub's changes under this context's own, and reports it if that costs it any. */
  #change(work: () => void, isLossCertain = false): void {
    const rebase = this.#openRebase;
    if (!rebase) {
      work();
      return;
    }
    const { graph } = this.#replica;
    const pending = this.#replica.unconfirmedOperations();
    const findLosses = rebase.hasMissedWrites ? watchAllKeys(graph) : watchWrites(graph, pending);
    work();
    const keys = findLosses();
    if (!isLossCertain && keys.every((key) => rebase.reported?.includes(key))) return;
    rebase.reported = keys;
    this.#onLoss(writesLost(keys));
  }

  #settle(isCommitted: boolean): void {
    const { attempt, isCommitted: outcome } = this.#proposal as Proposal;
    this.#proposal = undefined;
    if (isCommitted) this.#ended = this.#proposals;
    if (isCommitted && !this.isDetached) attempt.committed();
    outcome.resolve(isCommitted);
  }
}
