import { expose } from 'comlink';
import { runJob } from './jobs.ts';
import { openPeer } from './peers.ts';
import type { Store } from './store.ts';

let store: Partial<Store>;

expose({
  async open(peer: string, name: string, port: MessagePort): Promise<void> {
    store = await openPeer(peer, name, port);
  },
  run: (job: string, ...args: unknown[]) => runJob(store, job, args),
});
