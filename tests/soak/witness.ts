/** A tab that never starts the app. It sees hubs come and go by their locks, and reads the disk by itself. */

import { valueOnDisk } from '../support/read-disk.ts';

async function watchHubs({ kept, options }, readerSource: string) {
  const valueOnDisk = new Function(`return ${readerSource}`)();
  const done = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const database = await done(indexedDB.open(`arkstage:${options.bundleName}`));
  const orders = new BroadcastChannel('kill the hub');

  /**
   * Nobody can write while the transaction lives, so it has to show all that is called saved up to `at`. Keeping it for
   * a while takes in the answers that a hub sent just before it died.
   */
  kept.readDisk = async () => {
    const store = database.transaction('keyval', 'readwrite').objectStore('keyval');
    const read = (key) => done(store.get(key));
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
    const rows = new Map(keys.map((key, index) => [key, values[index]]));
    let at = Date.now();
    for (const end = at + 300; at < end; ) {
      at = Date.now();
      await read('owner');
    }
    const books = [valueOnDisk(rows, 'prop:book'), valueOnDisk(rows, 'v2:module:book').value];
    return { at, owner: rows.get('owner'), books: JSON.stringify(books) };
  };

  kept.nextHub = async () => {
    for (;;) {
      const { held } = await navigator.locks.query();
      const lock = held.find(({ name, mode }) => mode === 'exclusive' && name.includes('/hub/term/'));
      if (lock) return lock.name;
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
  };

  /** The read is asked for as the lock comes free, which usually puts it ahead of the next hub's first write. */
  kept.killHub = async ({ readsDisk, ...order }) => {
    const lock = await kept.nextHub();
    const killedAt = Date.now();
    orders.postMessage({ ...order, lock });
    await navigator.locks.request(lock, { mode: 'shared' }, () => {}).catch(() => {});
    const [endedAt, disk] = [Date.now(), readsDisk ? await kept.readDisk() : undefined];
    return { killedAt, endedAt, disk, isUntouched: lock.includes(disk?.owner) };
  };
}

export class Witness {
  readonly #tab;

  constructor(tab) {
    this.#tab = tab;
  }

  /** Call once the app has made its database. */
  static async open(browser) {
    const tab = await browser.open();
    await tab.run(watchHubs, String(valueOnDisk));
    return new Witness(tab);
  }

  /** Waits until a hub is in office, which may be before it has a state, and gives its lock. */
  hub() {
    return this.#tab.run(({ kept }) => kept.nextHub());
  }

  /**
   * Gives when the order went to mortal-hub.ts, when the hub's lock came free and, if asked, the disk as it was then.
   */
  killHub(order: { moment: string; count: number; readsDisk: boolean }) {
    return this.#tab.run(({ kept }, order) => kept.killHub(order), order);
  }

  disk() {
    return this.#tab.run(({ kept }) => kept.readDisk());
  }
}
