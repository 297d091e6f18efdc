import { epochLock } from '../../base/lock-names.ts';
import type { Clock, Platform } from '../../base/platform.ts';
import type { Leadership } from '../storage/leadership.ts';

/** Must be shorter than the liveness timeout, so that the leader lease runs out before another worker can take over. */
const LEADER_LEASE_MS = 1000;

/**
 * A hub in a frozen tab may be preempted, and then wake up to old messages before it learns of that. If it confirmed
 * them, their authors would be told of a success that no other context hears of. So the hub handles a message only
 * while it has a leader lease, which means that it has recently seen its epoch's lock still held.
 *
 * This has nothing to do with the transaction leases in order/leases.ts.
 */
export class LeaderLease {
  readonly #platform: Platform;
  readonly #epoch: Leadership;
  readonly #waiting: (() => void)[] = [];
  #seenAt: number;
  #isRenewing = false;

  constructor(platform: Platform, epoch: Leadership) {
    this.#platform = platform;
    this.#epoch = epoch;
    this.#seenAt = platform.clock.now();
  }

  /** Calls `handle` now if the leader lease is fresh, and otherwise once it has been renewed. */
  readonly admit = (handle: () => void): void => {
    const age = this.#age();
    if (age < LEADER_LEASE_MS && !this.#waiting.length) handle();
    else this.#waiting.push(handle);
    // Renewing early spares a busy hub the wait.
    if (age > LEADER_LEASE_MS / 2 && !this.#isRenewing) this.#renew().catch(() => this.#epoch.end());
  };

  /**
   * The hub's timers wait for the leader lease too, since the expiry of a transaction lease applies held-back writes.
   */
  readonly clock: Clock = {
    now: () => this.#platform.clock.now(),
    after: (ms, callback) => {
      let isCancelled = false;
      const cancel = this.#platform.clock.after(ms, () => this.admit(() => isCancelled || callback()));
      return () => {
        isCancelled = true;
        cancel();
      };
    },
  };

  /** The absolute value makes a clock that was set back expire the leader lease, not prolong it. */
  #age(): number {
    return Math.abs(this.#platform.clock.now() - this.#seenAt);
  }

  async #renew(): Promise<void> {
    const { clock, locks } = this.#platform;
    this.#isRenewing = true;
    do {
      const askedAt = clock.now();
      if (!(await locks.held(epochLock(this.#epoch.name))).length) return this.#epoch.end();
      this.#seenAt = askedAt;
    } while (this.#age() >= LEADER_LEASE_MS);
    this.#isRenewing = false;
    for (const handle of this.#waiting.splice(0)) handle();
  }
}
