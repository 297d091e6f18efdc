import type { BusinessError } from '../../base/errors.ts';
import { OnDemand } from '../../base/on-demand.ts';
import type { Clock } from '../../base/platform.ts';
import { applyOperations } from '../../graph/apply.ts';
import { type Graph, weightOf } from '../../graph/graph.ts';
import { keysHeldBy, subscribersOf } from '../../graph/key-operations.ts';
import { Op, type Operations } from '../../graph/operations.ts';
import { describeGraph } from '../../graph/traverse.ts';
import { sizeOf } from '../../graph/wire.ts';
import {
  type ChannelToContext,
  type FromHub,
  Message,
  type OrderListener,
  type Sequence,
  type State,
} from '../../protocol/messages.ts';
import type { LastMutationId, LastMutationIds } from '../../protocol/mutation-ids.ts';
import type { Origin } from '../../protocol/origin.ts';
import { isStartingPoint } from '../../protocol/well-formed.ts';
import type { Coordinator } from '../coordination/coordinator.ts';
import type { Fence } from '../storage/fence.ts';
import type { Leadership } from '../storage/leadership.ts';
import type { Start } from '../storage/takeover.ts';
import type { Collector } from './collector.ts';
import { Intake } from './intake.ts';
import { Leases, type Succession } from './leases.ts';
import { Member } from './member.ts';
import { withSegments } from './packing.ts';
import { Persistence } from './persistence.ts';

/**
 * How many departed contexts keep their last mutation id. A page in the back/forward cache counts as departed, but may
 * return with batches that it never saw confirmed. Without its id, those would be applied twice.
 */
const MAX_DEPARTED = 64;

export const collectorCode = /* @__PURE__ */ new OnDemand(() => import('./collector.ts'), 'Garbage stays in memory');
export const coordinatorCode = /* @__PURE__ */ new OnDemand(() => import('../coordination/coordinator.ts'));

/**
 * Holds the app's state for one epoch, and puts all changes in one order. A write arrives in `Intake.receive`. If it is
 * accepted, `publish` applies it, sends it to every `Member`, and has `Persistence` save it.
 */
export class Hub {
  readonly epoch: Leadership;
  readonly clock: Clock;
  readonly graph: Graph;
  readonly origin: Origin;
  readonly lastMutationIds: LastMutationIds;
  readonly members = new Map<string, Member>();
  readonly intake = new Intake(this);
  readonly leases = new Leases(this);
  /** Undefined until the graph has had an object. */
  collector: Collector | undefined;
  readonly persistence: Persistence;
  /** The sequence number of the last change. Only this class changes it. */
  sequence: Sequence;
  readonly #orderListener: OrderListener | undefined;
  /** The contexts that have left and still have a last mutation id, oldest first. */
  readonly #departed = new Set<string>();
  #coordinator: Coordinator | undefined;

  /** `contexts` are the ones that are alive. They keep their subscriptions, whether or not they join. */
  constructor(epoch: Leadership, fence: Fence, start: Start, contexts: string[], orderListener?: OrderListener) {
    const { graph, lastMutationIds } = start;
    this.epoch = epoch;
    this.clock = epoch.clock;
    this.graph = graph;
    this.lastMutationIds = lastMutationIds;
    this.sequence = start.sequence;
    this.origin = start.origin;
    this.#orderListener = orderListener;
    this.persistence = new Persistence(this, fence, start);

    orderListener?.restart(this.state());
    for (const context of contexts) this.#memberFor(context);
    const subscribers = graph.stores.appStorage.opened.names().flatMap((key) => subscribersOf(graph, key));
    for (const context of new Set([...lastMutationIds.list().map(([id]) => id), ...subscribers])) {
      if (!this.members.has(context)) this.leave(context);
    }
    if (graph.nodes.size > graph.roots.size || graph.aliases.size) this.suspectGarbage();
    this.persistence.saver.startWriting();
  }

  /** Sends the snapshot and starts the updates in one step, so that no change can fall between them. */
  join(context: string, sequence: Sequence | undefined, checksums: number[], channel: ChannelToContext): void {
    const member = this.#memberFor(context);
    this.suspend(member);
    this.#departed.delete(context);
    if (isStartingPoint(sequence) && sequence > this.sequence) {
      // The clock was set back, so this epoch started too low. Catch up, since other contexts may be waiting for a
      // sequence number that this context has passed to them.
      this.sequence = sequence;
      this.publish([]);
    }
    const problems = this.persistence.welcome(member, sequence);
    const state = this.state(checksums);
    const bytes = sizeOf(state.operations);
    // After a takeover, all contexts ask for a snapshot at once.
    this.epoch.expectWork((bytes * this.members.size) / 2);
    member.follow(channel);
    member.feed([Message.Snapshot, state, problems], this.sequence, bytes, true);
    this.collector?.joined(context);
  }

  /**
   * Makes `operations` the next change in the order: applies them, relays them and starts to save them. `author` is set
   * for a context's write, and `succession` too if that write is a transaction.
   */
  publish(given: Operations, lastMutationId?: LastMutationId, author?: Member, succession?: Succession): Sequence {
    const bytes = sizeOf(given);
    this.epoch.expectWork(bytes + weightOf(this.graph));
    const operations = withSegments(given);
    if (operations !== given) this.suspectGarbage();
    this.persistence.damage.beginBatch(operations);
    // `HubGraphListener` hears of each change, and tells the saver which records are now out of date.
    applyOperations(this.graph, operations);
    const { isToSave, blocked, followUp } = this.persistence.endBatch(operations, bytes);
    const sequence = ++this.sequence;
    if (lastMutationId) this.lastMutationIds.note(lastMutationId);
    this.#orderListener?.ordered(operations, lastMutationId);

    const update: FromHub = [Message.Update, sequence, operations, ...(lastMutationId ?? [])];
    const nextHolder = succession?.nextHolder;
    // The next holder of the transaction lease hears first, since the whole queue is waiting for it.
    nextHolder?.feed([Message.Handover, sequence, operations, ...(lastMutationId as LastMutationId)], sequence, bytes);
    for (const member of this.members.values()) {
      if (member !== author && member !== nextHolder)
        member.feed(update, sequence, bytes, operations[0] === Op.MarkGarbage);
    }
    // The author hears last, so that a confirmed write survives this hub: every other context has been sent a copy.
    if (author) {
      const reply: FromHub = succession
        ? [Message.Committed, sequence, isToSave, succession.isQueued]
        : [Message.Confirmed, sequence, (lastMutationId as LastMutationId)[1], isToSave];
      author.strikes = 0;
      author.feed(reply, sequence, 0);
      this.persistence.blocked(author, blocked);
    }
    if (followUp.length) this.publish(followUp);
    this.persistence.saver.startWriting();
    return sequence;
  }

  /** Resolves when no transaction lease is holding back a message of the context's. */
  caughtUp(context: string): Promise<void> {
    return new Promise((resolve) => this.leases.admit(context, [], resolve));
  }

  /** `hasAsked` says that the app itself called `saved()`. Only then may a deleted database be written again. */
  saved(context: string, hasAsked: boolean): Promise<void> {
    return this.persistence.saved(this.#memberFor(context), this.caughtUp(context), hasAsked);
  }

  /** Stops sending to the member until it joins again. No transaction lease or collection waits for it any longer. */
  suspend(member: Member, lastMessage?: FromHub): void {
    this.leases.release(member.id);
    if (lastMessage) member.post(lastMessage);
    member.stopFollowing();
    this.leases.leave(member.id);
    this.collector?.answered(member.id);
  }

  askToRejoin(member: Member): void {
    this.suspend(member, [Message.Rejoin, false]);
  }

  expel(context: string, { code, message }: BusinessError): void {
    const member = this.members.get(context);
    if (!member) return;
    member.mayWrite = false;
    this.suspend(member, [Message.Refused, code, message]);
  }

  /** Call when a change may have left an object unreachable. */
  suspectGarbage(): void {
    const isFirst = !collectorCode.fetching;
    const code = collectorCode.want();
    if (isFirst) collectorCode.fetching?.then(() => this.suspectGarbage());
    this.collector ??= code && new code.Collector(this);
    this.collector?.suspectGarbage();
  }

  async coordinator(): Promise<Coordinator> {
    const code = await coordinatorCode.need();
    this.#coordinator ??= new code.Coordinator(this);
    return this.#coordinator;
  }

  /** Removes a context that has left or died, along with its subscriptions. */
  leave(context: string): void {
    const member = this.members.get(context);
    if (member) this.suspend(member);
    this.members.delete(context);
    const operations = keysHeldBy(this.graph, context).flatMap((key) => [Op.Unsubscribe, key, context]);
    if (this.graph.stores.inspectors.has(context)) operations.push(Op.Delete, this.graph.stores.inspectors.id, context);
    if (operations.length) this.publish(operations);
    this.collector?.membersChanged();
    this.#coordinator?.leave(context);
    this.noteDeparture(context);
  }

  stop(): void {
    for (const member of this.members.values()) member.stopFollowing();
    this.members.clear();
    this.collector?.stop();
    this.leases.stop();
    this.persistence.saver.stop();
  }

  noteDeparture(context: string): void {
    const [, batch, transaction] = this.lastMutationIds.of(context);
    if (batch || transaction) this.#departed.add(context);
    const [oldest] = this.#departed;
    if (this.#departed.size > MAX_DEPARTED && this.#departed.delete(oldest)) this.publish([], [oldest, 0, 0]);
  }

  /** Leaves out the segments with these checksums. */
  state(checksums?: number[]): State {
    this.graph.nodes.pack();
    return {
      origin: this.origin,
      sequence: this.sequence,
      lastMutationIds: this.lastMutationIds.list(),
      ...describeGraph(this.graph, checksums),
    };
  }

  #memberFor(context: string): Member {
    const member = this.members.get(context) ?? new Member(context, this);
    this.members.set(context, member);
    return member;
  }
}
