import type { Id } from '../../base/kinds.ts';
import type { Cancel } from '../../base/platform.ts';
import { Aspect, type Expectation } from '../../graph/expectations.ts';
import { type Operations, placeWritten, split } from '../../graph/operations.ts';
import type { Wire } from '../../graph/wire.ts';
import { Message } from '../../protocol/messages.ts';
import type { Hub } from './hub.ts';
import type { Member } from './member.ts';

const FIRST_LEASE_MS = 50;
const GROWTH = 4;
/**
 * A transaction that reads something new on each attempt can fail even while it has the lease. After this many such
 * failures, its lease holds back all writes of other contexts.
 */
const FAILURES_BEFORE_EXCLUSIVE = 2;

/** Stands for every key of a node. */
const WHOLE = Symbol('whole');

/** A context that is queued for a transaction lease, holds one, or has let one expire. */
interface Contender {
  context: string;
  /** The keys that its attempts have read, by node. Its lease holds back others' writes to them. */
  guarded: Map<Id, Set<Wire | typeof WHOLE>>;
  leaseMs: number;
  failedLeases: number;
  /** Whether the context starts each transaction as soon as its last one is committed. */
  isInSeries: boolean;
}

/** What a commit does to the transaction lease. The hub sends this along with the commit. */
export interface Succession {
  /** The context whose lease begins with this commit. */
  nextHolder: Member | undefined;
  /** Whether the author has been queued again, which spares its next transaction an attempt that is bound to fail. */
  isQueued: boolean;
}

/**
 * Transaction leases, which keep a transaction from failing for ever under contention. A context whose transaction
 * fails joins a queue. When it gets the lease, it runs the transaction again while the hub holds back others' writes to
 * what it read. A lease expires, so that a frozen context blocks nobody for long. That context's next lease is longer,
 * in case its transaction only needed more time.
 *
 * Every lease in this file is a transaction lease. The hub's own is in election/leader-lease.ts, and the one for
 * serial handlers is in coordination/handler-queue.ts.
 */
export class Leases {
  readonly #hub: Hub;
  readonly #contenders = new Map<string, Contender>();
  readonly #queue = new Set<Contender>();
  /** The messages that wait for the lease to end, by context. Later ones wait behind the first, to keep their order. */
  readonly #held = new Map<string, (() => void)[]>();
  #lease: { holder: Contender; cancelExpiry: Cancel } | undefined;
  #isReleasing = false;
  #exempt: string | undefined;

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  /**
   * Calls `handle` now, unless `operations` conflict with another context's lease. Then it waits for that lease to end.
   */
  admit(context: string, operations: Operations, handle: () => void): void {
    const held = this.#held.get(context);
    if (held) held.push(handle);
    else if (this.#conflictsWithLease(context, operations)) this.#held.set(context, [handle]);
    else handle();
  }

  /** A transaction's expectations are met. Calls `commit`, and then passes the lease on if the author held it. */
  succeeded(
    context: string,
    expectations: Expectation[],
    operations: Operations,
    commit: (succession: Succession) => void,
  ): void {
    const holder = this.#lease?.holder.context === context ? this.#lease.holder : undefined;
    const [first] = holder ? this.#queue : [];
    const nextHolder = this.#held.size ? undefined : first;
    const isQueued = holder?.isInSeries === true && this.#conflicts(operations, [...this.#queue]);
    this.#contenders.delete(context);
    if (isQueued) this.#enqueue(newContender(context, true), expectations);
    commit({ nextHolder: nextHolder && this.#hub.members.get(nextHolder.context), isQueued });
    if (nextHolder) this.#begin(nextHolder);
    else if (holder) this.#next();
  }

  /** A transaction's expectations are not met. Queues its author for a lease. */
  failed(context: string, expectations: Expectation[], isInSeries: boolean): void {
    const known = this.#contenders.get(context);
    const contender = known ?? newContender(context, isInSeries);
    const holdsLease = this.#lease?.holder === contender;
    if (holdsLease) contender.failedLeases++;
    else if (known) contender.leaseMs *= GROWTH;
    this.#enqueue(contender, expectations);
    if (holdsLease || !this.#lease) this.#next();
  }

  /** Handles the context's held messages now, because the lease has ended or the context is being suspended. */
  release(context: string): void {
    const held = this.#held.get(context) ?? [];
    this.#held.delete(context);
    for (const handle of held) handle();
  }

  /**
   * The holder of the handler lease is never held back. A transaction has to wait for that lease before it runs again,
   * so the two would otherwise wait for each other.
   */
  exempt(context: string | undefined): void {
    this.#exempt = context;
    if (context) this.release(context);
  }

  leave(context: string): void {
    this.#queue.delete(this.#contenders.get(context) as Contender);
    this.#contenders.delete(context);
    if (this.#lease?.holder.context === context) this.#next();
  }

  stop(): void {
    this.#lease?.cancelExpiry();
  }

  #enqueue(contender: Contender, expectations: Expectation[]): void {
    for (const [read] of expectations) {
      const id = this.#hub.graph.resolve(read[0]);
      const keys = contender.guarded.get(id) ?? new Set();
      contender.guarded.set(id, keys.add(read[1] === Aspect.Entry ? read[2] : WHOLE));
    }
    this.#contenders.set(contender.context, contender);
    this.#queue.add(contender);
  }

  /** Ends the lease and grants the next. Held messages go first, so that a long queue does not starve plain writes. */
  #next(): void {
    if (this.#isReleasing) return;
    this.#lease?.cancelExpiry();
    this.#lease = undefined;
    this.#isReleasing = true;
    for (const context of this.#held.keys()) this.release(context);
    this.#isReleasing = false;

    const [holder] = this.#queue;
    if (!holder) return;
    this.#begin(holder);
    this.#hub.members.get(holder.context)?.post([Message.Lease, this.#hub.sequence]);
  }

  #begin(holder: Contender): void {
    this.#lease?.cancelExpiry();
    this.#queue.delete(holder);
    this.#lease = { holder, cancelExpiry: this.#hub.clock.after(holder.leaseMs, () => this.#next()) };
  }

  #conflictsWithLease(context: string, operations: Operations): boolean {
    const holder = this.#lease?.holder;
    if (!holder || holder.context === context || this.#exempt === context || !operations.length) return false;
    if (holder.failedLeases >= FAILURES_BEFORE_EXCLUSIVE) return true;
    return this.#conflicts(operations, [holder]);
  }

  #conflicts(operations: Operations, contenders: Contender[]): boolean {
    // This misses conflicts over bookkeeping, such as a key's subscribers. The holder then just needs another lease.
    return split(operations).some((operation) => {
      const place = placeWritten(operation);
      if (!place) return false;
      const id = this.#hub.graph.resolve(place.id);
      return contenders.some(({ guarded }) => guarded.get(id)?.has(WHOLE) || guarded.get(id)?.has(place.key));
    });
  }
}

function newContender(context: string, isInSeries: boolean): Contender {
  return { context, guarded: new Map(), leaseMs: FIRST_LEASE_MS, failedLeases: 0, isInSeries };
}
