import { Op } from '../graph/operations.ts';
import { type Description, describeGraph } from '../graph/traverse.ts';
import { Message, type Ordered, type OrderListener, type State } from '../protocol/messages.ts';
import { type LastMutationId, LastMutationIds } from '../protocol/mutation-ids.ts';
import type { Origin, Sequence } from '../protocol/origin.ts';
import type { HubPort } from './hub-port.ts';
import type { LossWatch } from './loss-watch.ts';
import type { Replica } from './replica.ts';
import { Missed } from './resubmission.ts';

/** Describes the state that a hub has confirmed, without its data. */
export type Confirmed = Omit<State, keyof Description>;

/**
 * Takes the hub's order as it arrives, and passes it on to the replica. It also keeps the origin, sequence number and
 * last mutation ids of that order, which a new hub needs in order to go on from this context's state.
 */
export class Inbox {
  readonly losses: LossWatch;
  /** That of the last message, which the replica may not have got yet. Undefined before the first snapshot. */
  sequence: Sequence | undefined;
  listener: OrderListener | undefined;
  readonly #replica: Replica;
  /** The replica gets a new id when it leaves, and this order knows it by the old one. */
  readonly #context: string;
  #origin: Origin | undefined;
  #lastMutationIds = new LastMutationIds();
  #messages: Ordered[] = [];
  /** Roughly how much work those messages hold. */
  #size = 0;
  /** Whether the hub waits for a `Seen` message. */
  #owesAnswer = false;

  constructor(replica: Replica, losses: LossWatch) {
    this.#replica = replica;
    this.#context = replica.id;
    this.losses = losses;
  }

  /** This context's last mutation id, as of the last message. */
  get own(): LastMutationId {
    return this.#lastMutationIds.of(this.#context);
  }

  /** The number of the last batch whose confirmation has arrived. */
  get confirmedBatch(): number {
    return Math.max(this.own[1], this.#replica.outbox.confirmed);
  }

  /** Undefined before the first snapshot. */
  get confirmed(): Confirmed | undefined {
    const [origin, sequence] = [this.#origin, this.sequence as Sequence];
    return origin && { origin, sequence, lastMutationIds: this.#lastMutationIds.list() };
  }

  /** The confirmed state, without the segments that have these checksums. Call only after the first snapshot. */
  state(checksums?: number[]): State {
    this.drain();
    return { ...(this.confirmed as Confirmed), ...this.#replica.readBase((graph) => describeGraph(graph, checksums)) };
  }

  /** Tells `listener`, in place of any other, of the state and of every change from now on. */
  follow(listener: OrderListener | undefined): void {
    listener?.restart(this.state());
    this.listener = listener;
  }

  /** Starts over from a hub's snapshot. See `LossWatch` for `isLossExcused`. */
  restart(port: HubPort, snapshot: State, isLossExcused: boolean): void {
    const before = this.confirmed;
    this.#origin = snapshot.origin;
    this.#lastMutationIds = new LastMutationIds(snapshot.lastMutationIds);
    this.sequence = snapshot.sequence;
    this.#owesAnswer = true;
    const adopt = (missed: Missed): void => this.#replica.adopt(port, snapshot, missed, before?.lastMutationIds ?? []);
    if (before) this.losses.checkSnapshot(before, snapshot, isLossExcused, adopt);
    else adopt(Missed.Nothing);
    this.follow(this.listener);
  }

  /** Returns whether it is time to `drain`. */
  add(message: Ordered): boolean {
    this.sequence = message[1];
    if (message[0] === Message.Confirmed) {
      this.#lastMutationIds.note([this.#context, message[2], this.own[2]]);
      if (message[3]) this.losses.noteUnsaved(this.own);
    } else {
      if (message.length > 3) this.#lastMutationIds.note(message.slice(3) as LastMutationId);
      this.#owesAnswer ||= message[2][0] === Op.MarkGarbage;
    }
    if (this.listener) this.#tell(this.listener, message);
    this.#messages.push(message);
    return this.#isWorthRebasing(message) || this.#owesAnswer;
  }

  /** The hub has asked whether this context keeps up. */
  probed(): void {
    this.#owesAnswer = true;
  }

  /** Gives the replica all the messages that have arrived. */
  drain(): void {
    const messages = this.#messages;
    this.#messages = [];
    this.#size = 0;
    if (messages[0]?.[0] === Message.Update) this.losses.checkRebase(() => this.#replica.receive(messages));
    else if (messages.length) this.#replica.receive(messages);
    if (this.#owesAnswer) this.#replica.port?.post([Message.Seen, this.sequence as Sequence]);
    this.#owesAnswer = false;
  }

  /**
   * A rebase redoes every pending write, so one for each message would take quadratic time under a large backlog.
   * Messages therefore wait until they bring comparable work. That cannot take long, since the backlog's confirmations
   * are on their way.
   */
  #isWorthRebasing(latest: Ordered): boolean {
    const { batches, size: pendingSize } = this.#replica.outbox;
    if (latest[0] === Message.Confirmed && this.#messages.length === 1) return true;
    this.#size += latest[0] === Message.Update ? latest[2].length : pendingSize / batches.length;
    return 4 * this.#size + 1000 >= pendingSize;
  }

  #tell(listener: OrderListener, message: Ordered): void {
    const { batches, confirmed } = this.#replica.outbox;
    if (message[0] === Message.Confirmed) {
      listener.ordered(batches[message[2] - confirmed - 1].operations, this.own);
    } else {
      listener.ordered(message[2], message.length > 3 ? (message.slice(3) as LastMutationId) : undefined);
    }
  }
}
