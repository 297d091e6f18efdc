import { instanceLock, instanceLocks } from '../../base/lock-names.ts';
import { type Cancel, randomName } from '../../base/platform.ts';
import { deferred, pause } from '../../base/waiting.ts';
import type { PageServices } from '../page/page-abilities.ts';

/** Pages that have collided wait for a random time below this, so that one of them wins the next round. */
const BACKOFF_MS = 50;

/** The lock of the instance that this page is to run. */
export interface HeldLock {
  release: Cancel;
  /** Resolves when another page has taken this one for frozen. */
  revoked: Promise<void>;
}

/**
 * Finds the lock of the ability's instance. If there is none, this page takes one, which is then `held`.
 *
 * A page first takes a lock of its own and then looks for others, so of two that try at once, at least one sees the
 * other. One shared lock would be simpler, but two pages that both preempt a frozen host would then preempt each other.
 */
export async function elect(services: PageServices, abilityName: string): Promise<{ lock: string; held?: HeldLock }> {
  const { platform, random, site } = services;
  const { locks, clock } = platform;
  const prefix = instanceLocks(abilityName);
  for (;;) {
    const [others] = await locks.held(prefix);
    if (others) return { lock: others };
    // Without Web Locks, a frozen host's lock looks free. This tells it, when it wakes up, that it has lost that.
    if (!site.hasWebLocks) await locks.revoke(prefix);
    const lock = instanceLock(abilityName, randomName(random));
    const revoked = deferred();
    const release = await locks.hold(lock, revoked.resolve);
    const [first, second] = await locks.held(prefix);
    if (first === lock && !second) return { lock, held: { release, revoked: revoked.promise } };
    release();
    await pause(clock, random() % BACKOFF_MS);
  }
}
