import { browserPlatform, siteOfHub } from '../core/base/browser-platform.ts';
import { type Port, systemRandom } from '../core/base/platform.ts';
import { HubServer } from '../core/hub/election/server.ts';
import { IndexedDbDisk } from './indexeddb-disk.ts';

/** Makes this worker, shared or dedicated, a hub. */
export function serveHub(): void {
  const site = siteOfHub(self.name);
  const isShared = 'onconnect' in self;
  const server = new HubServer({
    ...browserPlatform(globalThis, site),
    mode: !site.hasWebLocks ? 'no-locks' : isShared ? 'shared-worker' : 'elected-worker',
    random: systemRandom,
    loadLargeStorage: async () => new (await import('../core/hub/storage/large/logged-storage.ts')).LoggedStorage(),
    openDisk: () => new IndexedDbDisk(`arkstage:${site.name}`),
  });

  if (isShared) self.addEventListener('connect', (event) => server.serve((event as MessageEvent).ports[0]));
  else server.serve(self as unknown as Port);
}
