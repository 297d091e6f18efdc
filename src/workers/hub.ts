/** The hub's worker, shared or dedicated. It holds no code of the app's, so one file serves every app. */

import { browserPlatform, siteOfHub } from '../core/base/browser-platform.ts';
import { type Port, systemRandom } from '../core/base/platform.ts';
import { HubServer } from '../core/hub/election/server.ts';
import { IndexedDbDisk } from './indexeddb-disk.ts';

const site = siteOfHub(self.name);
const isShared = 'onconnect' in self;
const server = new HubServer({
  ...browserPlatform(globalThis, site),
  mode: !site.hasWebLocks ? 'no-locks' : isShared ? 'shared-worker' : 'elected-worker',
  random: systemRandom,
  openDisk: () => new IndexedDbDisk(`arkstage:${site.bundleName}`),
});

if (isShared) self.addEventListener('connect', (event) => server.serve((event as MessageEvent).ports[0]));
else server.serve(self as unknown as Port);
