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
/** A transaction that reads something new each time can fail even in its lease. After so many, a lease guards all. */
const FAILURES_BEFORE_EXCLUSIVE = 2;

const WHOLE = Symbol('whole');

/** A context that is in line for a lease, has one, or has let one expire. */
interface Contender {
  context: string;
  /** The keys of each node that its attempts have read. */
  guarded: Map<Id, Set<Wire | typeof WHOLE>>;
  leaseMs: number;
  failedLeases: number;
  /** Whether it starts each transaction as soon as the last is committed. */
  isInSeries: boolean;
}

/** What the others have to be told along with a commit. */
export interface Succession {
  /** The context whose lease has begun. */
  nextHolder: Member | undefined;
  /** Whether the author is back in line, which spares its next transaction an attempt that is bound to fail. */
  isQueued: boolean;
}

/**
 * Keeps transactions from starving. A context whose transaction fails joins a line, and in its lease runs it again while
 * others' changes to what it read are held back. A lease expires, so that a frozen context stops nobody for long, and
 * the next one is longer if the transaction merely needed more time.
 */
export class Leases {
  readonly #hub: Hub;
  readonly #contenders = new Map<string, Contender>();
  readonly #queue = new Set<Contender>();
  /** What waits for the lease to end. A context's later messages wait behind its first. */
  readonly #held = new Map<string, (() => void)[]>();
  #lease: { holder: Contender; cancelExpiry: Cancel } | undefined;
  #isReleasing = false;

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  /** Calls `handle` now, or when the lease that `operations` could spoil has ended. */
  admit(context: string, operations: Operations, handle: () => void): void {
    const held = this.#held.get(context);
    if (held) held.push(handle);
    else if (this.#conflictsWithLease(context, operations)) this.#held.set(context, [handle]);
    else handle();
  }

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

  failed(context: string, expectations: Expectation[], isInSeries: boolean): void {
    const known = this.#contenders.get(context);
    const contender = known ?? newContender(context, isInSeries);
    const holdsLease = this.#lease?.holder === contender;
    if (holdsLease) contender.failedLeases++;
    else if (known) contender.leaseMs *= GROWTH;
    this.#enqueue(contender, expectations);
    if (holdsLease || !this.#lease) this.#next();
  }

  /** Handles what is held of a context that is going, which cannot wait. */
  release(context: string): void {
    const held = this.#held.get(context) ?? [];
    this.#held.delete(context);
    for (const handle of held) handle();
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

  /** What was held goes first, so that a long line does not starve plain writes. */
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
    if (!holder || holder.context === context || !operations.length) return false;
    if (holder.failedLeases >= FAILURES_BEFORE_EXCLUSIVE) return true;
    return this.#conflicts(operations, [holder]);
  }

  #conflicts(operations: Operations, contenders: Contender[]): boolean {
    // This misses a conflict over bookkeeping, such as a key's subscribers, which only costs the holder a lease.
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
