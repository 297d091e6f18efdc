import { fetched } from './on-demand.ts';
import { type Locks, type Platform, type Ports, systemClock } from './platform.ts';
import { ignore } from './waiting.ts';
import { webLocks } from './web-locks.ts';

/** What a page tells its workers, so that all of them use the same locks. */
export interface Site {
  /** Names the app and its profile. */
  name: string;
  hasWebLocks: boolean;
}

type Globals = Pick<typeof globalThis, 'BroadcastChannel' | 'MessageChannel' | 'navigator'>;

export interface BrowserPlatform extends Platform {
  close(): void;
}

export function browserPlatform(globals: Globals, { name, hasWebLocks }: Site): BrowserPlatform {
  // The name is quoted, so that one with a slash in it cannot collide with another app's locks.
  const scope = `arkstage:${JSON.stringify(name)}/`;
  // Read now, since a serial ability replaces these with classes whose events wait for the handler lease.
  const { BroadcastChannel: Broadcast, MessageChannel: Pair } = globals;
  const ports: Ports = {
    pair() {
      const { port1, port2 } = new Pair();
      return [port1, port2];
    },
    broadcast: (topic) => new Broadcast(scope + topic),
  };
  if (hasWebLocks) return { clock: systemClock, locks: webLocks(globals.navigator.locks, scope), ports, close: ignore };
  const forLocks = ports.broadcast('locks');
  const loading = fetched(import('./announced-locks.ts')).then((code) => code.announcedLocks(forLocks, systemClock));
  // Calls on the locks wait for their code. The port has to stay open for those that were made before `close`.
  const close = (): unknown => loading.finally(() => forLocks.close()).catch(ignore);
  return { clock: systemClock, locks: onceLoaded(loading), ports, close };
}

/** Few sites lack Web Locks, so what replaces them is fetched only then. */
function onceLoaded(loading: Promise<Locks>): Locks {
  return {
    hold: async (...args) => (await loading).hold(...args),
    tryHold: async (...args) => (await loading).tryHold(...args),
    held: async (...args) => (await loading).held(...args),
    revoke: async (...args) => (await loading).revoke(...args),
    onceFree(...args) {
      const watching = loading.then((locks) => locks.onceFree(...args));
      return () => void watching.then((cancel) => cancel());
    },
  };
}

/** The name of the hub's worker. It encodes the Site, which the hub needs before any message arrives. */
export function hubName({ name, hasWebLocks }: Site): string {
  return `arkstage${hasWebLocks ? '' : '-no-locks'}:${name}`;
}

export function siteOfHub(hub: string): Site {
  return { name: hub.slice(hub.indexOf(':') + 1), hasWebLocks: hub.startsWith('arkstage:') };
}
