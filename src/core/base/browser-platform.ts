import { announcedLocks } from './announced-locks.ts';
import { type Platform, type Ports, systemClock } from './platform.ts';
import { webLocks } from './web-locks.ts';

/** What a page tells its workers, so that all of them use the same locks. */
export interface Site {
  bundleName: string;
  hasWebLocks: boolean;
}

type Globals = Pick<typeof globalThis, 'BroadcastChannel' | 'MessageChannel' | 'navigator'>;

export interface BrowserPlatform extends Platform {
  close(): void;
}

export function browserPlatform(globals: Globals, { bundleName, hasWebLocks }: Site): BrowserPlatform {
  // Quoted, so that no app's names can pass for another's.
  const scope = `arkstage:${JSON.stringify(bundleName)}/`;
  const ports: Ports = {
    pair() {
      const { port1, port2 } = new globals.MessageChannel();
      return [port1, port2];
    },
    broadcast: (name) => new globals.BroadcastChannel(scope + name),
  };
  const forLocks = hasWebLocks ? undefined : ports.broadcast('locks');
  const locks = forLocks ? announcedLocks(forLocks, systemClock) : webLocks(globals.navigator.locks, scope);
  return { clock: systemClock, locks, ports, close: () => forLocks?.close() };
}

/** A hub learns its site from its worker's name, which is all that it has before the first message. */
export function hubName({ bundleName, hasWebLocks }: Site): string {
  return `arkstage${hasWebLocks ? '' : '-no-locks'}:${bundleName}`;
}

export function siteOfHub(name: string): Site {
  return { bundleName: name.slice(name.indexOf(':') + 1), hasWebLocks: name.startsWith('arkstage:') };
}
