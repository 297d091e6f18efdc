import { PATIENCE_LOCKS, patienceLock } from '../locks/names.ts';
import type { Graph } from '../model/graph.ts';
import type { Cancel, Platform } from '../platform.ts';
import { ignore } from '../waiting.ts';

/** How long any hub may be silent before another worker takes its office. */
export const BASE_PATIENCE_MS = 2000;
const MAX_PATIENCE_MS = 300_000;
const BYTES_PER_MS = 10_000;
const BYTES_PER_NODE = 100;
/** How long a hub that has deposed another keeps the extra time that it got for that. */
const INHERITED_FOR_MS = 30_000;

/**
 * From outside, a busy hub looks like a frozen one, and to depose it would only hand the same work to the next. So a
 * hub asks for more time as its data grows, and starts with twice that of a hub which it has deposed. It says so in the
 * name of a lock, since it cannot answer when it matters.
 */
export class Patience {
  readonly #platform: Platform;
  readonly #term: string;
  readonly #cleanups: Cancel[] = [];
  #askedMs = BASE_PATIENCE_MS;

  constructor(platform: Platform, term: string, inheritedMs: number) {
    this.#platform = platform;
    this.#term = term;
    if (inheritedMs) this.#cleanups.push(platform.clock.after(INHERITED_FOR_MS + inheritedMs, this.#ask(inheritedMs)));
  }

  /** Call before working through that much data. */
  readonly expectWork = (bytes: number): void => {
    const ms = bytes / BYTES_PER_MS;
    if (ms <= this.#askedMs / 2) return;
    this.#askedMs = 4 * ms;
    this.#ask(this.#askedMs);
  };

  stop(): void {
    for (const cleanup of this.#cleanups) cleanup();
  }

  #ask(ms: number): Cancel {
    const holding = this.#platform.locks.hold(patienceLock(Math.ceil(ms), `${this.#term}/${this.#cleanups.length}`));
    const release = (): void => void holding.then((held) => held(), ignore);
    this.#cleanups.push(release);
    return release;
  }
}

/** Counts as so many bytes, without the cost of measuring it. */
export function weightOf({ nodes, app, saved }: Graph): number {
  return BYTES_PER_NODE * (nodes.size + app.size + saved.size);
}

/** How long the hub that is in office may be silent. */
export async function patienceAskedFor({ locks }: Platform): Promise<number> {
  const asked = (await locks.held(PATIENCE_LOCKS)).map(
    (name) => Number.parseInt(name.slice(PATIENCE_LOCKS.length), 10) || 0,
  );
  return Math.min(Math.max(BASE_PATIENCE_MS, ...asked), MAX_PATIENCE_MS);
}
