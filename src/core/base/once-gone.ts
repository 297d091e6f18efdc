import type { Cancel, Platform } from './platform.ts';

const POLL_MS = 3000;
const MISSES = 4;

export interface Holder {
  lock: string;
  hasWebLocks: boolean;
  /** The number of messages received from the holder so far. A rise proves that it is alive. */
  heard(): number;
}

/**
 * Calls back when the hub or context that holds `lock` has gone. Without Web Locks a crash frees no lock, so this also
 * polls, and takes a long silence for death. A holder that was only busy or frozen reconnects later.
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
