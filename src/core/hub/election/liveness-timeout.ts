import { TIMEOUT_LOCKS, timeoutLock } from '../../base/lock-names.ts';
import type { Cancel, Platform } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';

/** How long any hub may be silent before another worker takes its leader lock. */
export const BASE_TIMEOUT_MS = 2000;
const MAX_TIMEOUT_MS = 300_000;
const BYTES_PER_MS = 10_000;
/** How long a hub that has preempted another keeps the extra time that it got for that. */
const INHERITED_FOR_MS = 30_000;

/**
 * From outside, a busy hub looks like a frozen one, and to preempt it would only hand the same work to the next. So a
 * hub asks for more time as its data grows, and starts with twice that of a hub which it has preempted. It says so in the
 * name of a lock, since it cannot answer when it matters.
 */
export class LivenessTimeout {
  readonly #platform: Platform;
  readonly #epoch: string;
  readonly #cleanups: Cancel[] = [];
  #askedMs = BASE_TIMEOUT_MS;

  constructor(platform: Platform, epoch: string, inheritedMs: number) {
    this.#platform = platform;
    this.#epoch = epoch;
    if (inheritedMs) this.#cleanups.push(platform.clock.after(INHERITED_FOR_MS + inheritedMs, this.#ask(inheritedMs)));
  }

  /** Call before working through that much data. */
  expectWork(bytes: number): void {
    const ms = bytes / BYTES_PER_MS;
    if (ms <= this.#askedMs / 2) return;
    this.#askedMs = 4 * ms;
    this.#ask(this.#askedMs);
  }

  stop(): void {
    for (const cleanup of this.#cleanups) cleanup();
  }

  #ask(ms: number): Cancel {
    const holding = this.#platform.locks.hold(timeoutLock(Math.ceil(ms), `${this.#epoch}/${this.#cleanups.length}`));
    const release = (): void => void holding.then((held) => held(), ignore);
    this.#cleanups.push(release);
    return release;
  }
}

/** How long the hub that is in the lead may be silent. */
export async function livenessTimeoutOf({ locks }: Platform): Promise<number> {
  const asked = (await locks.held(TIMEOUT_LOCKS)).map(
    (name) => Number.parseInt(name.slice(TIMEOUT_LOCKS.length), 10) || 0,
  );
  return Math.min(Math.max(BASE_TIMEOUT_MS, ...asked), MAX_TIMEOUT_MS);
}
