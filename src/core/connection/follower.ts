import type { BusinessError } from '../errors.ts';
import { Op, type Operations } from '../model/operations.ts';
import {
  type Decision,
  Message,
  type Ordered,
  type OrderListener,
  type Origin,
  type Sequence,
  type Snapshot,
  type State,
  type ToHub,
} from '../protocol/messages.ts';
import { isAhead, type Receipt, Receipts } from '../protocol/receipts.ts';
import type { Attempt } from '../replica/attempt.ts';
import type { Replica } from '../replica/replica.ts';
import { type Deferred, deferred } from '../waiting.ts';
import { Inbox } from './inbox.ts';
import { transactionInDoubt, watchForLosses, writesLost } from './losses.ts';

/** A transaction that the hub has yet to answer. */
interface Proposal {
  number: number;
  attempt: Attempt;
  operations: Operations;
  isCommitted: Deferred<boolean>;
}

/** A batch that offers a hub what it has missed. Until that is confirmed, another context's offer may beat it. */
interface Offer {
  batch: number;
  includes: Extract<ToHub, { 0: Message.Includes }>;
  /** Whether this context's own writes are among what was missed. */
  mayLoseWrites: boolean;
  /** The keys that the last report named. */
  reported?: string[];
}

/** Moves a replica along the hub's order, and keeps all that another hub would need in order to go on from there. */
export class Follower {
  /** The position of the last message, which may still be in the inbox. Undefined before the first snapshot. */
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
  #receipts = new Receipts();
  #proposal: Proposal | undefined;
  #proposals = 0;
  /** Set from when the hub has put this context in line for a transaction that it may not have, until its turn. */
  #place: { turn: Deferred<void>; isWanted: boolean } | undefined;
  #owesAnswer = false;
  #offer: Offer | undefined;
  /** This context's receipt as of its last write that changed a record, until that is known to be on disk. */
  #unsaved: Receipt | undefined;

  constructor(replica: Replica, post: (message: ToHub) => void, onLoss: (loss: BusinessError) => void) {
    this.#replica = replica;
    this.#context = replica.id;
    this.#post = post;
    this.#onLoss = onLoss;
    this.#inbox = new Inbox(replica);
  }

  /** The number of the last batch whose confirmation has arrived. */
  get confirmed(): number {
    return Math.max(this.#ownReceipt[1], this.#replica.outbox.confirmed);
  }

  get isWaiting(): boolean {
    return this.#proposal !== undefined || this.#place?.isWanted || this.confirmed < this.#replica.outbox.sent;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved !== undefined;
  }

  /** The position of the state that an unconfirmed offer was made from. */
  get offeringFrom(): Sequence | undefined {
    return this.#openOffer?.includes[1];
  }

  get #ownReceipt(): Receipt {
    return this.#receipts.of(this.#context);
  }

  get #openOffer(): Offer | undefined {
    return this.#offer && this.#offer.batch > this.#replica.outbox.confirmed ? this.#offer : undefined;
  }

  state(): State {
    this.drain();
    const [origin, sequence] = [this.#origin as Origin, this.arrived as Sequence];
    return { origin, sequence, receipts: this.#receipts.list(), operations: this.#replica.confirmedState() };
  }

  /** Takes a hub's snapshot, and works out from its receipt what has become of this context's writes. */
  adopt([, state, , onDisk]: Snapshot): void {
    const { origin, sequence, receipts, operations } = state;
    this.listener?.restart(state);
    const replica = this.#replica;
    const before = { origin: this.#origin, position: this.arrived as Sequence, receipts: this.#receipts };
    this.#origin = origin;
    this.#receipts = new Receipts(receipts);
    this.arrived = sequence;
    this.#owesAnswer = true;
    replica.outbox.send = (number, batch) => this.#post([Message.Batch, number, batch]);
    if (!before.origin) {
      replica.join(operations, origin.lineage);
      return;
    }

    const [had, has] = [before.receipts.of(this.#context), this.#ownReceipt];
    const [, applied, committed, isPartial] = has;
    const unsaved = this.#unsaved;
    const lacksUnsaved = unsaved !== undefined && (isAhead(unsaved, has) || isAhead(unsaved, onDisk ?? has));
    const hasMissedWrites = isPartial || lacksUnsaved || isAhead(had, has);
    const hubHasAll = !hasMissedWrites && origin.lineage === before.origin.lineage;
    if (lacksUnsaved) this.#unsaved = undefined;

    // An offer that was never confirmed goes again with its batch.
    const earlier = this.#openOffer;
    if (earlier) this.#post(earlier.includes);
    if (!hubHasAll) {
      const includes: Offer['includes'] = [Message.Includes, before.position, before.receipts.list()];
      this.#post(includes);
      this.#offer = {
        batch: Math.max(applied, replica.outbox.confirmed) + 1,
        includes: earlier?.includes ?? includes,
        mayLoseWrites: lacksUnsaved || (hasMissedWrites && !this.wasAway) || !!earlier?.mayLoseWrites,
      };
    }
    this.wasAway = false;
    this.#change(() => replica.rejoin(operations, origin, applied, hubHasAll), lacksUnsaved);
    const isCommitted = this.#proposal !== undefined && committed >= this.#proposal.number;
    if (isCommitted && isPartial) this.abandonProposal(transactionInDoubt());
    else if (this.#proposal) this.#settle(isCommitted);
  }

  /** Returns whether it is time to `drain`. */
  add(message: Ordered): boolean {
    this.arrived = message[1];
    if (message[0] === Message.Confirmed) this.#receipts.note([this.#context, message[2], this.#ownReceipt[2]]);
    else if (message.length > 3) this.#receipts.note(message.slice(3) as Receipt);
    if (message[0] === Message.Confirmed && message[3]) this.#unsaved = this.#ownReceipt;
    if (this.listener) this.#tell(this.listener, message);
    this.#owesAnswer ||= message[0] === Message.Update && message[2][0] === Op.Doom;
    return this.#inbox.add(message) || this.#owesAnswer;
  }

  /** Call on asking the hub to save. The result is for when it has. */
  expectSaved(): () => void {
    const asked: Receipt = [this.#context, this.#replica.outbox.sent, this.#ownReceipt[2]];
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

  /** Undefined unless the next transaction has to wait for a turn. It also resolves if the hub is lost. */
  claimTurn(): Promise<void> | undefined {
    if (this.#place) this.#place.isWanted = true;
    return this.#place?.turn.promise;
  }

  leaveLine(): void {
    this.#place?.turn.resolve();
    this.#place = undefined;
  }

  propose(attempt: Attempt): Promise<boolean> {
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

  decided([type, sequence, isToSave, isInLine]: Decision): void {
    const isCommitted = type === Message.Committed;
    const proposal = this.#proposal;
    if (this.#place && !this.#place.isWanted) this.#post([Message.Pass]);
    this.leaveLine();
    if (!proposal) return;
    if (!this.isDetached) {
      if (isInLine) this.#place = { turn: deferred(), isWanted: false };
      const { number, operations } = proposal;
      this.arrived = sequence;
      if (isCommitted && operations.length) {
        this.add([Message.Update, sequence, operations, this.#context, this.#ownReceipt[1], number]);
      }
      if (isToSave) this.#unsaved = this.#ownReceipt;
      this.drain();
    }
    this.#settle(isCommitted);
  }

  /** Nobody is left to ask how the transaction that is under way has ended. */
  abandonProposal(reason: Error): void {
    this.#proposal?.isCommitted.reject(reason);
    this.#proposal = undefined;
  }

  #tell(listener: OrderListener, message: Ordered): void {
    const { batches, confirmed } = this.#replica.outbox;
    if (message[0] === Message.Confirmed) {
      listener.ordered(batches[message[2] - confirmed - 1].operations, this.#ownReceipt);
    } else {
      listener.ordered(message[2], message.length > 3 ? (message.slice(3) as Receipt) : undefined);
    }
  }

  /** Lets `work` put the hub's changes under this context's own, and reports it if that costs it any. */
  #change(work: () => void, isLossCertain = false): void {
    const offer = this.#openOffer;
    if (offer?.mayLoseWrites) this.#replica.view.finishRun();
    const findChanged = offer?.mayLoseWrites ? watchForLosses(this.#replica.graph) : undefined;
    work();
    const keys = findChanged?.() ?? [];
    if (!offer || (!isLossCertain && keys.every((key) => offer.reported?.includes(key)))) return;
    offer.reported = keys;
    this.#onLoss(writesLost(keys));
  }

  #settle(isCommitted: boolean): void {
    const { attempt, isCommitted: outcome } = this.#proposal as Proposal;
    this.#proposal = undefined;
    if (isCommitted && !this.isDetached) attempt.committed();
    outcome.resolve(isCommitted);
  }
}
