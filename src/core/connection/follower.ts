import type { BusinessError } from '../errors.ts';
import { Op, type Operations } from '../model/operations.ts';
import { type Deferred, deferred } from '../platform.ts';
import { Message, type Ordered, type Origin, type Sequence, type State, type ToHub } from '../protocol/messages.ts';
import { isAhead, type Receipt, Receipts } from '../protocol/receipts.ts';
import type { Attempt } from '../replica/attempt.ts';
import type { Replica } from '../replica/replica.ts';
import { Inbox } from './inbox.ts';
import { watchForLosses } from './losses.ts';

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
  lastLoss?: string;
}

/** Moves a replica along the hub's order, and keeps all that another hub would need in order to go on from there. */
export class Follower {
  /** The position of the last message, which may still be in the inbox. Undefined before the first snapshot. */
  arrived: Sequence | undefined;
  /** Once this is set the replica works alone, and only the fate of a transaction is still passed on. */
  isDetached = false;
  /** A page that left of its own accord has lost nothing if the app has ended and started again since. */
  wasAway = false;
  readonly #replica: Replica;
  readonly #context: string;
  readonly #post: (message: ToHub) => void;
  readonly #onLoss: (loss: BusinessError) => void;
  readonly #inbox: Inbox;
  #origin: Origin | undefined;
  #receipts = new Receipts();
  #proposal: Proposal | undefined;
  #proposals = 0;
  #owesAnswer = false;
  #offer: Offer | undefined;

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
    return this.#proposal !== undefined || this.confirmed < this.#replica.outbox.sent;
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

  /** Takes a hub's snapshot. */
  adopt({ origin, sequence, receipts, operations }: State): void {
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

    const [, applied, committed, isPartial] = this.#ownReceipt;
    const hasMissedWrites = isPartial || isAhead(before.receipts.of(this.#context), this.#ownReceipt);
    const knowsBetter = !hasMissedWrites && origin.lineage === before.origin.lineage;
    const earlier = this.#openOffer;
    if (earlier) this.#post(earlier.includes);
    if (!knowsBetter) {
      const includes: Offer['includes'] = [Message.Includes, before.position, before.receipts.list()];
      const mayLoseWrites = (hasMissedWrites && !this.wasAway) || !!earlier?.mayLoseWrites;
      this.#post(includes);
      this.#offer = { includes, ...earlier, mayLoseWrites, batch: Math.max(applied, replica.outbox.confirmed) + 1 };
    }
    this.wasAway = false;
    this.#change(() => replica.rejoin(operations, origin.lineage, applied, knowsBetter));
    if (this.#proposal) this.#settle(committed >= this.#proposal.number);
  }

  /** Returns whether it is time to `drain`. */
  add(message: Ordered): boolean {
    this.arrived = message[1];
    if (message[0] === Message.Confirmed) this.#receipts.note([this.#context, message[2], this.#ownReceipt[2]]);
    else if (message.length > 3) this.#receipts.note(message.slice(3) as Receipt);
    this.#owesAnswer ||= message[0] === Message.Update && message[2][0] === Op.Doom;
    return this.#inbox.add(message) || this.#owesAnswer;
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

  decided(isCommitted: boolean, sequence: Sequence): void {
    const proposal = this.#proposal;
    if (!proposal) return;
    if (!this.isDetached) {
      const { number, operations } = proposal;
      this.arrived = sequence;
      if (isCommitted && operations.length)
        this.add([Message.Update, sequence, operations, this.#context, this.#ownReceipt[1], number]);
      this.drain();
    }
    this.#settle(isCommitted);
  }

  /** Nobody is left to ask how the transaction that is under way has ended. */
  abandonProposal(reason: Error): void {
    this.#proposal?.isCommitted.reject(reason);
    this.#proposal = undefined;
  }

  /** Lets `work` put the hub's changes under this context's own, and reports it if that costs it any. */
  #change(work: () => void): void {
    const offer = this.#openOffer;
    if (offer?.mayLoseWrites) this.#replica.view.finishRun();
    const findLoss = offer?.mayLoseWrites ? watchForLosses(this.#replica.graph) : undefined;
    work();
    const loss = findLoss?.();
    if (!offer || !loss || loss.message === offer.lastLoss) return;
    offer.lastLoss = loss.message;
    this.#onLoss(loss);
  }

  #settle(isCommitted: boolean): void {
    const { attempt, isCommitted: outcome } = this.#proposal as Proposal;
    this.#proposal = undefined;
    if (isCommitted && !this.isDetached) attempt.committed();
    outcome.resolve(isCommitted);
  }
}
