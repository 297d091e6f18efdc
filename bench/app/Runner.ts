import { AppStorage, PersistentStorage, saved, synced, transaction, UIAbility, watch } from 'arkstage';
import { type Item, itemsUpTo, type Shape } from './data.ts';
import { runJob } from './jobs.ts';
import { check, keysUpTo, type Store, timed } from './store.ts';

const keys: Store = {
  get: (key) => AppStorage.get(key),
  set: (key, value) => AppStorage.setOrCreate(key, value),
  watch: (key, listener) => watch(() => AppStorage.get(key) as number, listener),
  addOne: (key) => transaction(() => AppStorage.setOrCreate(key, (AppStorage.get<number>(key) ?? 0) + 1)),
  save(keys, value) {
    for (const key of keys) AppStorage.set(key, value);
    return saved();
  },
};

/** `ping` and `pong` stand for a field of two objects in the middle of the list. */
function itemFor(key: string): Item {
  const list = AppStorage.get('list') as Item[];
  return list[list.length / 2 + (key === 'ping' ? 0 : 1)];
}

const fields: Partial<Store> = {
  set(key, value) {
    itemFor(key).count = value;
  },
  watch: (key, listener) => watch(() => itemFor(key).count, listener),
};

export default class Runner extends UIAbility {
  run(job: string, ...args: unknown[]): unknown {
    return runJob(AppStorage.has('list') ? fields : keys, job, args);
  }

  /** Gives the milliseconds until the hub has the data. */
  write(shape: Shape, count: number): Promise<number> {
    const [names, items] = shape === 'keys' ? [keysUpTo(count), undefined] : [[], itemsUpTo(count)];
    return timed(() => {
      for (const name of names) AppStorage.setOrCreate(name, 0);
      if (items) AppStorage.setOrCreate('list', items);
      return synced();
    });
  }

  /** Goes round the first 100 objects, with one write to a microtask. */
  async addToItems(writes: number): Promise<void> {
    const list = AppStorage.get('list') as Item[];
    for (let n = 1; n <= writes; n++) {
      list[n % 100].count++;
      await (n % 100 ? undefined : synced());
    }
  }

  /** Gives the milliseconds until the disk has every key. */
  persistAll(): Promise<number> {
    const names = [...AppStorage.keys()];
    check(names.length > 0, 'there is nothing to save');
    return timed(() => {
      for (const name of names) PersistentStorage.persistProp(name, 0);
      return saved();
    });
  }
}
