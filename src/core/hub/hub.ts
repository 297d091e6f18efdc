import { hubUnavailable, messageOf } from '../errors.ts';
import { applyOperations } from '../model/apply.ts';
import { areMet } from '../model/expectations.ts';
import type { Graph } from '../model/graph.ts';
import { keysHeldBy, subscribersOf } from '../model/key-operations.ts';
import { Op, type Operations } from '../model/operations.ts';
import { operationsToRebuild } from '../model/traverse.ts';
import type { Clock } from '../platform.ts';
import { type FromHub, Message, type Origin, type Sequence, type ToHub } from '../protocol/messages.ts';
import type { Receipt, Receipts } from '../protocol/receipts.ts';
import { sizeOf } from '../values/wire.ts';
import { Collector } from './collector.ts';
import type { Fence } from './fence.ts';
import { Fit, fitOf } from './fit.ts';
import { Member } from './member.ts';
import { HubStorage } from './storage.ts';
import type { Start } from './takeover.ts';
import { Turns } from './turns.ts';
import { isMessage, isStartingPoint } from './well-formed.ts';

/** A page in the back/forward cache counts as gone, but may return with batches that it never saw confirmed. */
const DEPARTED_RECEIPTS = 64;
const MAX_STRIKES = 2;

export interface HubHost {
  clock: Clock;
  fence: Fence;
  /** The contexts that are alive. They keep their subscriptions, whether or not they join. */
  contexts: string[];
  /** The graph can no longer be trusted. */
  broke(): void;
}

type Write = Extract<ToHub, { 0: Message.Batch | Message.Transaction }>;

/** The author of a batch, who has the operations already and gets only `reply`. */
interface Authorship {
  author: Member;
  reply(sequence: Sequence): FromHub;
}

/** Puts every context's batches in one order, relays them, and has what is persisted saved. */
export class Hub {
  readonly storage: HubStorage;
  readonly #host: HubHost;
  readonly #graph: Graph;
  readonly #origin: Origin;
  readonly #receipts: Receipts;
  readonly #collector: Collector;
  readonly #turns: Turns;
  readonly #members = new Map<string, Member>();
  /** The contexts that have left and still have a receipt, oldest first. */
  readonly #departed = new Set<string>();
  #sequence: Sequence;

  constructor(start: Start, host: HubHost) {
    const { graph, receipts } = start;
    this.#host = host;
    this.#graph = graph;
    this.#origin = start.origin;
    this.#receipts = receipts;
    this.#sequence = start.sequence;
    this.#collector = new Collector(graph, host.clock, {
      contexts: () => [...this.#members.values()].filter((member) => member.isFollowing).map(({ id }) => id),
      hasAbsent: () => [...this.#members.values()].some((member) => !member.isFollowing),
      publish: (operation) => this.#publish([...operation]),
    });
    this.#turns = new Turns(graph, host.clock, (context) => {
      this.#members.get(context)?.post([Message.Turn, this.#sequence]);
    });
    this.storage = new HubStorage(start, {
      ...host,
      collector: this.#collector,
      members: this.#members,
      head: () => [this.#sequence, receipts.list()],
    });

    for (const context of host.contexts) this.#memberFor(context);
    const subscribers = Array.from(graph.subscribers.entries.keys(), (key) => subscribersOf(graph, key as string));
    for (const context of new Set([...receipts.list().map(([id]) => id), ...subscribers.flat()])) {
      if (!this.#members.has(context)) this.leave(context);
    }
    this.#collector.suspectGarbage();
    this.storage.startWriting();
  }

  /** The snapshot and the subscription are one step, so that no batch falls between them. */
  join(context: string, position: Sequence | undefined, send: (message: FromHub) => void): void {
    const member = this.#memberFor(context);
    this.#suspend(member);
    this.#departed.delete(context);
    if (isStartingPoint(position) && position > this.#sequence) {
      // A clock was set back. Others may be waiting to reach a position that this context has named.
      this.#sequence = position;
      this.#publish([]);
    }
    const problems = this.storage.welcome(member, position !== undefined);
    const operations = operationsToRebuild(this.#graph);
    const state = { origin: this.#origin, sequence: this.#sequence, receipts: this.#receipts.list(), operations };
    member.follow(send);
    member.joiningFrom = position;
    member.feed([Message.Snapshot, state, problems], this.#sequence, sizeOf(operations), true);
    this.#collector.joined(context);
  }

  receive(context: string, message: unknown[]): void {
    const author = this.#members.get(context);
    if (!author?.isHeard) return;
    if (!isMessage(message)) {
      this.#refuse(author, 'it is malformed');
    } else if (message[0] === Message.Seen) {
      author.answered(message[1]);
      this.#turns.admit(context, [], () => {
        author.joiningFrom = undefined;
        this.#collector.answered(context, message[1]);
      });
    } else if (message[0] === Message.Includes) {
      this.#turns.admit(context, [], () => this.#prepareForOffer(author, message[1], message[2]));
    } else {
      this.#turns.admit(context, message[2], () => this.#take(author, message));
    }
  }

  /** The browser could not read one of the context's messages. */
  missed(context: string): void {
    const author = this.#members.get(context);
    if (author) this.#turns.admit(context, [], () => this.#passOver(author, 'the browser could not read it'));
  }

  /** Resolves when none of the context's messages is held back. */
  caughtUp(context: string): Promise<void> {
    return new Promise((resolve) => this.#turns.admit(context, [], resolve));
  }

  saved(context: string): Promise<void> {
    return this.storage.saved(this.#memberFor(context), this.caughtUp(context));
  }

  leave(context: string): void {
    const member = this.#members.get(context);
    if (member) this.#suspend(member);
    this.#members.delete(context);
    const operations = keysHeldBy(this.#graph, context).flatMap((key) => [Op.Unsubscribe, key, context]);
    if (operations.length) this.#publish(operations);
    if (this.#graph.forwards.size) this.#collector.suspectGarbage();
    const [, batch, transaction] = this.#receipts.of(context);
    if (batch || transaction) this.#departed.add(context);
    const [oldest] = this.#departed;
    if (this.#departed.size > DEPARTED_RECEIPTS && this.#departed.delete(oldest)) this.#publish([], [oldest, 0, 0]);
  }

  stop(): void {
    for (const member of this.#members.values()) member.stopFollowing();
    this.#members.clear();
    this.#collector.stop();
    this.#turns.stop();
    this.storage.stop();
  }

  #memberFor(context: string): Member {
    const member: Member =
      this.#members.get(context) ??
      new Member(context, this.#host.clock, () => this.#suspend(member, [Message.Rejoin, false]));
    this.#members.set(context, member);
    return member;
  }

  /** Nothing waits for the context any longer. */
  #suspend(member: Member, lastWord?: FromHub): void {
    this.#turns.release(member.id);
    if (lastWord) member.post(lastWord);
    member.stopFollowing();
    this.#turns.leave(member.id);
    this.#collector.answered(member.id);
  }

  #take(author: Member, message: Write): void {
    const [type, number, operations] = message;
    const expectations = message[0] === Message.Transaction ? message[3] : undefined;
    const [, batch, transaction] = this.#receipts.of(author.id);
    if (!author.isHeard) return;
    // Its batches still count after it has fallen silent, since it may not live to join again. A transaction can wait.
    if (expectations && !author.isFollowing) {
      author.patience *= 4;
      return;
    }
    if (number <= (type === Message.Batch ? batch : transaction)) {
      this.#passOver(author, 'it has been applied before');
      return;
    }
    try {
      if (expectations && !areMet(this.#graph, expectations)) {
        this.#turns.failed(author.id, expectations);
        return;
      }
      const fit = fitOf(this.#graph, operations);
      if (fit === Fit.None) this.#refuse(author, 'it is malformed');
      else if (fit !== Fit.Whole && !author.isFollowing) author.isHeard = false;
      else if (fit === Fit.AttachesMissing) this.#passOver(author, 'it names an object that does not exist');
      else if (type === Message.Batch) this.#confirm(author, [author.id, number, transaction], operations);
      else this.#commit(author, [author.id, batch, number], operations);
    } catch (error) {
      this.#refuse(author, messageOf(error));
      this.#host.broke();
    }
  }

  #confirm(author: Member, receipt: Receipt, operations: Operations): void {
    this.#publish(operations, receipt, { author, reply: (sequence) => [Message.Confirmed, sequence, receipt[1]] });
  }

  /** One that only read needs no receipt, since running it again does no harm. */
  #commit(author: Member, receipt: Receipt, operations: Operations): void {
    const reply = (sequence: Sequence): FromHub => [Message.Committed, sequence];
    if (operations.length) this.#publish(operations, receipt, { author, reply });
    else author.post(reply(this.#sequence));
    author.patience = 1;
    this.#turns.succeeded(author.id);
  }

  /**
   * A late context is about to offer values that may include another's writes, which that one never saw confirmed. If the
   * other has yet to join, its receipt will keep it from sending them again. If it is sending them now, it goes first.
   */
  #prepareForOffer(author: Member, position: Sequence, receipts: Receipt[]): void {
    if (!author.isHeard) return;
    const others = [...this.#members.values()].filter((member) => member !== author);
    if (others.some(({ joiningFrom = position }) => joiningFrom < position)) {
      author.isHeard = false;
      this.#suspend(author, [Message.Rejoin, false]);
      return;
    }
    for (const receipt of receipts) {
      const isAbsent = others.some(({ id, isFollowing }) => id === receipt[0] && !isFollowing);
      const raised = isAbsent && this.#receipts.raisedTo(receipt);
      if (raised) this.#publish([], raised);
    }
  }

  /** On joining again, the context sends the batch once more, with any objects that the snapshot lacks. */
  #passOver(author: Member, why: string): void {
    if (!author.isHeard) return;
    author.isHeard = false;
    if (++author.strikes > MAX_STRIKES) this.#refuse(author, why);
    else this.#suspend(author, [Message.Rejoin, false]);
  }

  #refuse(author: Member, why: string): void {
    const { code, message } = hubUnavailable(
      `The hub could not use a message from this context (${why}), so its changes are no longer shared or saved. ` +
        'Reload the page.',
    );
    author.isHeard = false;
    this.#suspend(author, [Message.Refused, code, message]);
  }

  #publish(operations: Operations, receipt?: Receipt, by?: Authorship): Sequence {
    const blocked = this.storage.damage.watch(operations, () => applyOperations(this.#graph, operations));
    const sequence = ++this.#sequence;
    if (receipt) this.#receipts.note(receipt);
    const update: FromHub = [Message.Update, sequence, operations, ...(receipt ?? [])];
    const bytes = sizeOf(operations);
    // The author hears last. Once it knows that its batch counts, every other context has been sent a copy.
    for (const member of this.#members.values()) {
      if (member !== by?.author) member.feed(update, sequence, bytes, operations[0] === Op.Doom);
    }
    if (by) {
      by.author.strikes = 0;
      by.author.feed(by.reply(sequence), sequence, 0, false);
      if (blocked) this.storage.blocked(by.author, blocked.keys);
    }
    if (blocked?.unerase.length) this.#publish(blocked.unerase);
    this.storage.startWriting();
    return sequence;
  }
}
