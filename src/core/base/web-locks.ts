import type { Locks } from './platform.ts';
import { ignore } from './waiting.ts';

/** Web Locks, with `scope` in front of every name. */
export function webLocks(manager: LockManager, scope: string): Locks {
  const held: Locks['held'] = async (prefix) => {
    const { held = [] } = await manager.query();
    // Only exclusive locks count. `onceFree` takes a shared one for a moment, to learn that the name is free.
    return held.flatMap(({ name, mode }) =>
      mode === 'exclusive' && name?.startsWith(scope + prefix) ? name.slice(scope.length) : [],
    );
  };

  function request(name: string, options: LockOptions, onRevoked: () => void): Promise<(() => void) | undefined> {
    return new Promise((resolve, refuse) => {
      let onFailure = refuse;
      manager
        .request(scope + name, options, (lock) => {
          onFailure = onRevoked;
          return lock ? new Promise<void>((release) => resolve(release)) : resolve(undefined);
        })
        .catch((error) => onFailure(error));
    });
  }

  return {
    held,
    hold: (name, onRevoked = ignore) => request(name, {}, onRevoked) as Promise<() => void>,
    tryHold: (name, onRevoked) => request(name, { ifAvailable: true }, onRevoked),
    onceFree(name, callback) {
      const waiting = new AbortController();
      const { signal } = waiting;
      const onFree = (): unknown => signal.aborted || callback();
      // A `revoke` just after the holder has gone steals the lock from this request. That rejection also means free.
      manager
        .request(scope + name, { mode: 'shared', signal }, ignore)
        .then(onFree, (error) => error?.name === 'AbortError' && onFree());
      return () => waiting.abort();
    },
    async revoke(prefix) {
      const steal = (name: string): unknown => manager.request(scope + name, { steal: true }, ignore).catch(ignore);
      await Promise.all((await held(prefix)).map(steal));
    },
  };
}
