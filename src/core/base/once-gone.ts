import type { Cancel, Platform } from './platform.ts';

const POLL_MS = 3000;
const MISSES = 4;

export interface Holder {
  lock: string;
  hasWebLocks: boolean;
  /** How many messages have come from it. */
  heard(): number;
}

/**
 * Calls back when a hub or a context has gone. Without Web Locks it may do so unannounced, so then it also counts as
 * gone after a long silence. If it was only busy or frozen, the two sides find each other again.
 */
export function onceGone(
  { clock, locks }: Platform,
  { lock, hasWebLocks, heard }: Holder,
  callback: () => void,
): Cancel {
  let isOver = false;
  let cancelPoll: Cancel | undefined;
  const stop = (): void => {
    isOver = true;
    stopWatching();
    cancelPoll?.();
  };
  const gone = (): void => {
    stop();
    callback();
  };
  const poll = (misses: number, before: number): void => {
    cancelPoll = clock.after(POLL_MS, async () => {
      const isThere = heard() !== before || (await locks.held(lock)).length > 0;
      if (isOver) return;
      if (isThere || misses + 1 < MISSES) poll(isThere ? 0 : misses + 1, heard());
      else gone();
    });
  };
  const stopWatching = locks.onceFree(lock, gone);
  if (!hasWebLocks) poll(0, heard());
  return stop;
}
