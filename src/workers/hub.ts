/** The SharedWorker. It holds no code of the app's, so one file serves every app. */

import { HubServer } from '../core/hub/server.ts';
import { systemRandom, webPlatform } from '../core/platform.ts';
import { IndexedDbDisk } from './indexeddb-disk.ts';

// The page names the worker after the app, and the database takes the same name.
const { name } = self;
const server = new HubServer({
  ...webPlatform(navigator.locks),
  name,
  random: systemRandom,
  openDisk: () => new IndexedDbDisk(name),
});

self.addEventListener('connect', (event) => server.accept((event as MessageEvent).ports[0]));
