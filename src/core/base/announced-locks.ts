import type { Cancel, Clock, Locks, Port } from './platform.ts';
import { ignore, pause } from './waiting.ts';

const ANSWER_MS = 150;

type Announcement = [verb: 'who' | 'mine' | 'free', name: string];

/**
 * Replaces Web Locks on plain HTTP, with announcements on a broadcast port. It is weaker in two ways. If a holder
 * crashes, its waiters are not told. If a holder is slow to answer, its lock is taken to be free.
 */
export function announcedLocks(port: Port, clock: Clock): Locks {
  /** The locks that this context holds, each with the callback for its revocation. */
  const mine = new Map<string, () => void>();
  const watchers = new Set<{ name: string; callback(): void }>();
  const polls = new Set<Set<string>>();

  function hear([verb, name]: Announcement): void {
    if (verb === 'mine') for (const answers of polls) answers.add(name);
    if (verb === 'who') for (const each of mine.keys()) if (each.startsWith(name)) announce(['mine', each]);
    if (verb !== 'free') return;
    for (const [each, onRevoked] of [...mine]) if (each.startsWith(name) && mine.delete(each)) onRevoked();
    for (const watcher of [...watchers]) {
      if (watcher.name.startsWith(name) && watchers.delete(watcher)) watcher.callback();
    }
  }

  function announce(announcement: Announcement): void {
    port.postMessage(announcement, []);
    hear(announcement);
  }

  function take(name: string, onRevoked: () => void): Cancel {
    const holding = (): void => onRevoked();
    mine.set(name, holding);
    announce(['mine', name]);
    return () => void (mine.get(name) === holding && mine.delete(name) && announce(['free', name]));
  }

  async function held(prefix: string): Promise<string[]> {
    const answers = new Set<string>();
    polls.add(answers);
    announce(['who', prefix]);
    await pause(clock, ANSWER_MS);
    polls.delete(answers);
    return [...answers].filter((name) => name.startsWith(prefix));
  }

  port.addEventListener('message', ({ data }) => typeof data?.[1] === 'string' && hear(data));
  return {
    held,
    hold: async (name, onRevoked = ignore) => take(name, onRevoked),
    async tryHold(name, onRevoked) {
      if ((await held(name)).length) return undefined;
      // A holder that was too slow to answer learns here that it has lost the lock.
      announce(['free', name]);
      return take(name, onRevoked);
    },
    onceFree(name, callback) {
      const watcher = { name, callback };
      watchers.add(watcher);
      return () => void watchers.delete(watcher);
    },
    revoke: async (prefix) => announce(['free', prefix]),
  };
}
