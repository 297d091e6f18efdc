import { TIMEOUT_LOCKS, timeoutLock } from '../../base/lock-names.ts';
import type { Cancel, Platform } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';

/** How long a hub may be silent, at the least, before another worker preempts it. */
export const BASE_TIMEOUT_MS = 2000;
const MAX_TIMEOUT_MS = 300_000;
const BYTES_PER_MS = 10_000;
/** How long a hub keeps the longer timeout that it got for preempting another. */
const INHERITED_FOR_MS = 30_000;

/**
 * From outside, a busy hub looks like a frozen one, and preempting it would only hand the same work to the next hub. So
 * a hub asks for a longer timeout as its data grows, and starts with twice the timeout of a hub that it has preempted.
 * It publishes the timeout in the name of a lock, since a busy hub cannot answer a message.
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

/** How long the present leader may be silent before it is preempted. */
export async function livenessTimeoutOf({ locks }: Platform): Promise<number> {
  const asked = (await locks.held(TIMEOUT_LOCKS)).map(
    (name) => Number.parseInt(name.slice(TIMEOUT_LOCKS.length), 10) || 0,
  );
  return Math.min(Math.max(BASE_TIMEOUT_MS, ...asked), MAX_TIMEOUT_MS);
}
