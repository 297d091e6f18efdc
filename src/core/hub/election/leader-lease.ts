import { epochLock } from '../../base/lock-names.ts';
import type { Clock, Platform } from '../../base/platform.ts';
import type { Leadership } from '../storage/leadership.ts';

/** Shorter than the silence after which another worker takes the leader lock. */
const LEADER_LEASE_MS = 1000;

/**
 * A hub whose tab was frozen may wake up replaced, with messages waiting and the news of that behind them. To commit
 * those would tell their authors of a success that nobody else hears of. So a message is handled only if the hub has
 * lately seen that it still has its lock.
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

  readonly admit = (handle: () => void): void => {
    const age = this.#age();
    if (age < LEADER_LEASE_MS && !this.#waiting.length) handle();
    else this.#waiting.push(handle);
    // Renewing early spares a busy hub the wait.
    if (age > LEADER_LEASE_MS / 2 && !this.#isRenewing) this.#renew().catch(() => this.#epoch.end());
  };

  /** For the hub's timers, since the end of a lease commits the messages that it has held back. */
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

  /** A clock that has been set back counts too. */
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
