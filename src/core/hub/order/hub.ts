import type { Clock } from '../../base/platform.ts';
import { applyOperations } from '../../graph/apply.ts';
import type { Graph } from '../../graph/graph.ts';
import { keysHeldBy, subscribersOf } from '../../graph/key-operations.ts';
import { Op, type Operations } from '../../graph/operations.ts';
import { operationsToRebuild } from '../../graph/traverse.ts';
import { sizeOf } from '../../graph/wire.ts';
import { type FromHub, Message, type OrderListener, type Sequence, type State } from '../../protocol/messages.ts';
import type { LastMutationId, LastMutationIds } from '../../protocol/mutation-ids.ts';
import type { Origin } from '../../protocol/origin.ts';
import { isStartingPoint } from '../../protocol/well-formed.ts';
import type { Fence } from '../storage/fence.ts';
import type { Start } from '../storage/takeover.ts';
import { Collector } from './collector.ts';
import { type Authorship, Intake } from './intake.ts';
import { Leases } from './leases.ts';
import { Member } from './member.ts';
import { HubStorage } from './persistence.ts';

/** A page in the back/forward cache counts as gone, but may return with batches that it never saw confirmed. */
const MAX_DEPARTED = 64;
const BYTES_PER_NODE = 100;

export interface HubHost {
  clock: Clock;
  fence: Fence;
  /** The contexts that are alive. They keep their subscriptions, whether or not they join. */
  contexts: string[];
  expectWork(bytes: number): void;
  orderListener: OrderListener | undefined;
  /** The graph can no longer be trusted. */
  broke(): void;
}

/** Keeps the app's state and its members. It gives each change its place in the one order, and relays it. */
export class Hub {
  readonly intake: Intake;
  readonly storage: HubStorage;
  readonly #host: HubHost;
  readonly #graph: Graph;
  readonly #origin: Origin;
  readonly #lastMutationIds: LastMutationIds;
  readonly #collector: Collector;
  readonly #leases: Leases;
  readonly #members = new Map<string, Member>();
  /** The contexts that have left and still have a last mutation id, oldest first. */
  readonly #departed = new Set<string>();
  #sequence: Sequence;

  constructor(start: Start, host: HubHost) {
    const { graph, lastMutationIds } = start;
    this.#host = host;
    this.#graph = graph;
    this.#origin = start.origin;
    this.#lastMutationIds = lastMutationIds;
    this.#sequence = start.sequence;
    this.#collector = new Collector(graph, host.clock, {
      contexts: () => [...this.#members.values()].filter((member) => member.isFollowing).map(({ id }) => id),
      hasAbsent: () => [...this.#members.values()].some((member) => !member.isFollowing),
      publish: (operation) => this.#publish([...operation]),
    });
    this.#leases = new Leases(graph, host.clock, (context) => {
      this.#members.get(context)?.post([Message.Lease, this.#sequence]);
    });
    this.storage = new HubStorage(start, {
      ...host,
      collector: this.#collector,
      members: this.#members,
      head: () => ({ sequence: this.#sequence, lastMutationIds: lastMutationIds.list(), leftOut: [] }),
    });
    this.intake = new Intake({
      clock: host.clock,
      graph,
      lastMutationIds,
      members: this.#members,
      leases: this.#leases,
      collector: this.#collector,
      sequence: () => this.#sequence,
      publish: (...update) => this.#publish(...update),
      suspend: (member, lastWord) => this.#suspend(member, lastWord),
      noteDeparture: (context) => this.#noteDeparture(context),
      broke: host.broke,
    });

    host.orderListener?.restart(this.#state());
    for (const context of host.contexts) this.#memberFor(context);
    const subscribers = graph.stores.appStorage.opened.names().flatMap((key) => subscribersOf(graph, key));
    for (const context of new Set([...lastMutationIds.list().map(([id]) => id), ...subscribers])) {
      if (!this.#members.has(context)) this.leave(context);
    }
    this.#collector.suspectGarbage();
    this.storage.startWriting();
  }

  /** The snapshot and the subscription are one step, so that no batch falls between them. */
  join(context: string, sequence: Sequence | undefined, send: (message: FromHub) => void): void {
    const member = this.#memberFor(context);
    this.#suspend(member);
    this.#departed.delete(context);
    if (isStartingPoint(sequence) && sequence > this.#sequence) {
      // A clock was set back. Others may be waiting to reach a sequence number that this context has named.
      this.#sequence = sequence;
      this.#publish([]);
    }
    const problems = this.storage.welcome(member, sequence);
    const state = this.#state();
    const bytes = sizeOf(state.operations);
    // After a change of hub, all of them ask at once.
    this.#host.expectWork((bytes * this.#members.size) / 2);
    member.follow(send);
    member.feed([Message.Snapshot, state, problems], this.#sequence, bytes, true);
    this.#collector.joined(context);
  }

  /** Resolves when none of the context's messages is held back. */
  caughtUp(context: string): Promise<void> {
    return new Promise((resolve) => this.#leases.admit(context, [], resolve));
  }

  /** A database that has been deleted is written again only if the app `hasAsked` for this. */
  saved(context: string, hasAsked: boolean): Promise<void> {
    return this.storage.saved(this.#memberFor(context), this.caughtUp(context), hasAsked);
  }

  leave(context: string): void {
    const member = this.#members.get(context);
    if (member) this.#suspend(member);
    this.#members.delete(context);
    const operations = keysHeldBy(this.#graph, context).flatMap((key) => [Op.Unsubscribe, key, context]);
    if (this.#graph.stores.inspectors.has(context))
      operations.push(Op.Delete, this.#graph.stores.inspectors.id, context);
    if (operations.length) this.#publish(operations);
    if (this.#graph.aliases.size) this.#collector.suspectGarbage();
    this.#noteDeparture(context);
  }

  stop(): void {
    for (const member of this.#members.values()) member.stopFollowing();
    this.#members.clear();
    this.#collector.stop();
    this.#leases.stop();
    this.storage.stop();
  }

  #noteDeparture(context: string): void {
    const [, batch, transaction] = this.#lastMutationIds.of(context);
    if (batch || transaction) this.#departed.add(context);
    const [oldest] = this.#departed;
    if (this.#departed.size > MAX_DEPARTED && this.#departed.delete(oldest)) this.#publish([], [oldest, 0, 0]);
  }

  #state(): State {
    const operations = operationsToRebuild(this.#graph);
    return {
      origin: this.#origin,
      sequence: this.#sequence,
      lastMutationIds: this.#lastMutationIds.list(),
      operations,
    };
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
    this.#leases.release(member.id);
    if (lastWord) member.post(lastWord);
    member.stopFollowing();
    this.#leases.leave(member.id);
    this.#collector.answered(member.id);
  }

  #publish(operations: Operations, lastMutationId?: LastMutationId, by?: Authorship): Sequence {
    const bytes = sizeOf(operations);
    this.#host.expectWork(bytes + weightOf(this.#graph));
    const { isToSave, blocked, sequel } = this.storage.watch(operations, () =>
      applyOperations(this.#graph, operations),
    );
    const sequence = ++this.#sequence;
    if (lastMutationId) this.#lastMutationIds.note(lastMutationId);
    this.#host.orderListener?.ordered(operations, lastMutationId);
    const update: FromHub = [Message.Update, sequence, operations, ...(lastMutationId ?? [])];
    // All who are in line wait for the next holder, which can work while the rest are told.
    by?.nextHolder?.feed(
      [Message.Handover, sequence, operations, ...(lastMutationId as LastMutationId)],
      sequence,
      bytes,
      false,
    );
    // The author hears last. Once it knows that its batch counts, every other context has been sent a copy.
    for (const member of this.#members.values()) {
      if (member !== by?.author && member !== by?.nextHolder)
        member.feed(update, sequence, bytes, operations[0] === Op.MarkGarbage);
    }
    if (by) {
      by.author.strikes = 0;
      by.author.feed(by.reply(sequence, isToSave), sequence, 0, false);
      this.storage.blocked(by.author, blocked);
    }
    if (sequel.length) this.#publish(sequel);
    this.storage.startWriting();
    return sequence;
  }
}

/** Counts as so many bytes, without the cost of measuring it. */
export function weightOf({ nodes, stores }: Graph): number {
  return BYTES_PER_NODE * (nodes.size + stores.appStorage.size + stores.persistentStorage.size);
}
