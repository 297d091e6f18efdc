/** A tab that never starts the app. It sees hubs come and go by their locks, and reads the disk by itself. */

async function watchHubs({ kept, options }) {
  const done = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const database = await done(indexedDB.open(`arkstage:${options.bundleName}`));
  const orders = new BroadcastChannel('kill the hub');

  /** Follows docs/storage-format.md, as far as the books need it. */
  function decode([root, ...objects]) {
    const byId = new Map(objects.filter(Array.isArray).map((object) => [object[0], object]));
    const build = (value) => {
      if (!byId.has(value)) return value;
      const [, kind, , contents] = byId.get(value);
      if (kind === 'array') return contents.map(build);
      return Object.fromEntries(contents.flatMap((name, at) => (at % 2 ? [] : [[name, build(contents[at + 1])]])));
    };
    return build(root);
  }

  /**
   * Nobody can write while the transaction lives, so it has to show all that is called saved up to `at`. Keeping it for
   * a while takes in the answers that a hub sent just before it died.
   */
  kept.readDisk = async () => {
    const store = database.transaction('keyval', 'readwrite').objectStore('keyval');
    const read = (key) => done(store.get(key));
    const [owner, v1, v2] = await Promise.all(['owner', 'prop:book', 'v2:module:book'].map(read));
    let at = Date.now();
    for (const end = at + 300; at < end; ) {
      at = Date.now();
      await read('owner');
    }
    return { at, owner, books: JSON.stringify([decode(v1), decode(v2).value]) };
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
    await tab.run(watchHubs);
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
