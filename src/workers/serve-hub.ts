import { browserPlatform, siteOfHub } from '../core/base/browser-platform.ts';
import { type Port, systemRandom } from '../core/base/platform.ts';
import { HubServer } from '../core/hub/election/server.ts';
import type { LargeStorage } from '../core/hub/storage/large-storage.ts';
import { IndexedDbDisk } from './indexeddb-disk.ts';

/** Makes this worker, shared or dedicated, a hub. */
export function serveHub(): void {
  const site = siteOfHub(self.name);
  const isShared = 'onconnect' in self;
  const server = new HubServer({
    ...browserPlatform(globalThis, site),
    mode: !site.hasWebLocks ? 'no-locks' : isShared ? 'shared-worker' : 'elected-worker',
    random: systemRandom,
    loadLargeStorage,
    openDisk: () => new IndexedDbDisk(`arkstage:${site.name}`),
  });

  if (isShared) self.addEventListener('connect', (event) => server.serve((event as MessageEvent).ports[0]));
  else server.serve(self as unknown as Port);
}

async function loadLargeStorage(): Promise<LargeStorage> {
  const { LoggedStorage } = await import('../core/hub/storage/large/logged-storage.ts');
  // Only Chromium, which alone has this property, is known to gain by Blobs. Safari's private mode cannot store them.
  return new LoggedStorage('userAgentData' in navigator);
}
