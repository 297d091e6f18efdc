import { AppStorage, Environment, LocalStorage, PersistentStorage } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { MAX_BYTES } from '../../src/core/base/limits.ts';

const deprecatedNames = {
  has: (key: string) => AppStorage.Has(key),
  get: (key: string) => AppStorage.Get(key),
  set: (key: string, value: unknown) => AppStorage.Set(key, value),
  setOrCreate: (key: string, value: unknown) => AppStorage.SetOrCreate(key, value),
  link: (key: string) => AppStorage.Link(key),
  prop: (key: string) => AppStorage.Prop(key),
  setAndLink: (key: string, value: unknown) => AppStorage.SetAndLink(key, value),
  setAndProp: (key: string, value: unknown) => AppStorage.SetAndProp(key, value),
  delete: (key: string) => AppStorage.Delete(key),
  clear: () => AppStorage.Clear(),
  keys: () => AppStorage.Keys(),
  size: () => AppStorage.Size(),
};

const stores = [
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const;

describe.each([...stores, ['AppStorage by its deprecated names', () => deprecatedNames]] as const)('%s', (_, open) => {
  test('a key is absent until it is created', () => {
    const store = open();
    expect([store.has('volume'), store.get('volume'), store.size()]).toEqual([false, undefined, 0]);
    store.setOrCreate('volume', 6);
    expect([store.has('volume'), store.get('volume'), store.size()]).toEqual([true, 6, 1]);
  });

  test('set assigns to a key that exists, and answers true even for the same value', () => {
    const store = open();
    store.setOrCreate('volume', 6);
    expect(store.set('volume', 6)).toBe(true);
    expect(store.set('volume', 8)).toBe(true);
    expect(store.get('volume')).toBe(8);
  });

  test('set answers false for an absent key and does not create it', () => {
    const store = open();
    expect(store.set('volume', 8)).toBe(false);
    expect(store.has('volume')).toBe(false);
  });

  test('setOrCreate replaces a value with one of any type', () => {
    const store = open();
    for (const value of [6, 'loud', { left: 1 }, [1, 2], new Map([[1, 2]]), false]) {
      store.setOrCreate('volume', value);
      expect(store.get('volume')).toEqual(value);
    }
    expect(store.size()).toBe(1);
  });

  test('links to one key read and write the same value', () => {
    const store = open();
    store.setOrCreate('volume', 6);
    const [slider, knob] = [store.link('volume'), store.link('volume')];
    expect(knob.get()).toBe(6);
    slider.set(7);
    expect([slider.get(), knob.get(), store.get('volume')]).toEqual([7, 7, 7]);
  });

  test('a write to a prop reaches neither the store nor another prop', () => {
    const store = open();
    store.setOrCreate('volume', 6);
    const [preview, label] = [store.prop('volume'), store.prop('volume')];
    preview.set(11);
    expect([preview.get(), label.get(), store.get('volume')]).toEqual([11, 6, 6]);
  });

  test.each(['link', 'prop'] as const)('%s gives undefined for an absent key and does not create it', (method) => {
    const store = open();
    expect(store[method]('volume')).toBeUndefined();
    expect(store.size()).toBe(0);
  });

  test.each(['setAndLink', 'setAndProp'] as const)('%s uses its default only for an absent key', (method) => {
    const store = open();
    store.setOrCreate('volume', 6);
    expect(store[method]('bass', 2).get()).toBe(2);
    expect(store[method]('volume', 9).get()).toBe(6);
    expect([store.get('volume'), store.get('bass')]).toEqual([6, 2]);
  });

  test('setAndLink binds both ways and setAndProp one way', () => {
    const store = open();
    store.setAndLink('bass', 2).set(3);
    store.setAndProp('treble', 2).set(3);
    expect([store.get('bass'), store.get('treble')]).toEqual([3, 2]);
  });

  test('delete removes a key once', () => {
    const store = open();
    store.setOrCreate('volume', 6);
    expect([store.delete('volume'), store.delete('volume')]).toEqual([true, false]);
    expect([store.has('volume'), store.get('volume'), store.size()]).toEqual([false, undefined, 0]);
  });

  test.each(['link', 'prop', 'setAndLink', 'setAndProp'] as const)(
    'delete refuses a key until every handle from %s is released',
    (method) => {
      const store = open();
      store.setOrCreate('volume', 6);
      for (const handle of [store[method]('volume', 0), store[method]('volume', 0)]) {
        expect(store.delete('volume')).toBe(false);
        expect(store.get('volume')).toBe(6);
        handle.aboutToBeDeleted();
      }
      expect(store.delete('volume')).toBe(true);
    },
  );

  test('a subscriber of one key does not protect another', () => {
    const store = open();
    store.setAndLink('volume', 6);
    store.setOrCreate('bass', 2);
    expect(store.delete('bass')).toBe(true);
    expect([...store.keys()]).toEqual(['volume']);
  });

  test('clear removes every key, or none while any has a subscriber', () => {
    const store = open();
    store.setOrCreate('bass', 2);
    const link = store.setAndLink('volume', 6);
    store.setOrCreate('treble', 4);
    expect([store.clear(), store.size()]).toEqual([false, 3]);
    link.aboutToBeDeleted();
    expect([store.clear(), store.size()]).toEqual([true, 0]);
  });

  test('clear answers true for an empty store', () => {
    expect(open().clear()).toBe(true);
  });

  test('keys come in creation order, in which an assigned key stays and a re-created one goes last', () => {
    const store = open();
    for (const key of ['volume', '20', 'bass', '3']) store.setOrCreate(key, 0);
    store.set('volume', 1);
    store.delete('20');
    store.setOrCreate('20', 1);
    expect([...store.keys()]).toEqual(['volume', 'bass', '3', '20']);
  });

  test('an iterator from keys sees changes made while it runs', () => {
    const store = open();
    store.setOrCreate('volume', 6);
    store.setOrCreate('bass', 2);
    const keys = store.keys();
    expect(keys.next()).toEqual({ value: 'volume', done: false });
    store.delete('bass');
    store.setOrCreate('treble', 4);
    expect([...keys]).toEqual(['treble']);
  });
});

describe.each(stores)('unusual keys and values in %s', (_, open) => {
  test.each([null, undefined])('%s is a value like any other, which no default replaces', (nothing) => {
    const store = open();
    store.setOrCreate('owner', 'Ines');
    expect(store.set('owner', nothing)).toBe(true);
    expect(store.has('owner')).toBe(true);
    for (const method of ['setAndRef', 'setAndLink', 'setAndProp'] as const) {
      expect(store[method]('owner', 'fallback').get()).toBe(nothing);
      expect(store[method](method, nothing).get()).toBe(nothing);
      expect(store.has(method)).toBe(true);
    }
  });

  test.each(['', '__proto__', 'constructor', 'toString', 'size', 'a.b', '§', '§1', '鍵🔑'])('%j is a key', (key) => {
    const store = open();
    expect([store.has(key), store.get(key)]).toEqual([false, undefined]);
    store.setOrCreate(key, { ok: true });
    expect([store.get(key), [...store.keys()], store.ref(key)?.info()]).toEqual([{ ok: true }, [key], key]);
    expect([store.delete(key), store.has(key)]).toEqual([true, false]);
  });

  test.each([-0, Number.NaN, Number.NEGATIVE_INFINITY, '', '§', '§§', '§12'])('%o is read back as it is', (value) => {
    const store = open();
    store.setOrCreate('odd', value);
    expect(store.get('odd')).toBe(value);
  });

  test('a zero stays when a negative zero is written over it', () => {
    const store = open();
    store.setOrCreate('tilt', 0);
    store.set('tilt', -0);
    expect(store.get('tilt')).toBe(0);
  });
});

describe('only in AppStorage', () => {
  test('setOrCreate returns nothing', () => {
    expect(AppStorage.setOrCreate('volume', 6)).toBeUndefined();
    expect(AppStorage.SetOrCreate('volume', 7)).toBeUndefined();
    expect(AppStorage.get('volume')).toBe(7);
  });

  test.each([null, undefined])('the deprecated Set answers false for %s and keeps the value', (nothing) => {
    AppStorage.setOrCreate('volume', 6);
    expect(AppStorage.Set('volume', nothing)).toBe(false);
    expect(AppStorage.get('volume')).toBe(6);
  });

  test('the deprecated Prop copies an object as prop does', () => {
    AppStorage.setOrCreate('mix', { bass: 2 });
    AppStorage.Prop('mix').get().bass = 5;
    expect(AppStorage.get('mix')).toEqual({ bass: 2 });
  });

  test('IsMutable is true whether or not the key exists', () => {
    AppStorage.setOrCreate('volume', 6);
    expect([AppStorage.IsMutable('volume'), AppStorage.IsMutable('bass')]).toEqual([true, true]);
  });

  test('staticClear empties the store unless a key has a subscriber', () => {
    const link = AppStorage.setAndLink('volume', 6);
    expect([AppStorage.staticClear(), AppStorage.size()]).toEqual([false, 1]);
    link.aboutToBeDeleted();
    expect([AppStorage.staticClear(), AppStorage.size()]).toEqual([true, 0]);
  });
});

describe('only in LocalStorage', () => {
  test('setOrCreate answers true when it assigns, creates or stores null', () => {
    const storage = new LocalStorage({ zoom: 2 });
    expect(storage.setOrCreate('zoom', 3)).toBe(true);
    expect(storage.setOrCreate('page', 14)).toBe(true);
    expect(storage.setOrCreate('page', null)).toBe(true);
    expect([storage.get('zoom'), storage.get('page')]).toEqual([3, null]);
  });

  test('the constructor makes a key of each own enumerable property', () => {
    const initial = Object.assign(Object.create({ inherited: 1 }), { zoom: 2, page: null, note: undefined });
    Object.defineProperty(initial, 'hidden', { value: 1 });
    const storage = new LocalStorage(initial);
    expect([...storage.keys()]).toEqual(['zoom', 'page', 'note']);
    expect([storage.size(), storage.has('note'), storage.get('page')]).toEqual([3, true, null]);
    expect([storage.get('zoom'), storage.link('zoom').get(), storage.prop('zoom').get()]).toEqual([2, 2, 2]);
  });

  test('the object given to the constructor is not kept', () => {
    const initial = { zoom: 2, page: 14 };
    const storage = new LocalStorage(initial);
    initial.zoom = 3;
    storage.set('page', 15);
    expect([storage.get('zoom'), initial.page]).toEqual([2, 14]);
  });

  test('each instance has keys of its own, apart from those of AppStorage', () => {
    const [left, right] = [new LocalStorage({ zoom: 2 }), new LocalStorage({ zoom: 3 })];
    AppStorage.setAndLink('zoom', 4);
    expect(left.clear()).toBe(true);
    expect([left.get('zoom'), right.get('zoom'), AppStorage.get('zoom')]).toEqual([undefined, 3, 4]);
  });

  test('nothing is shared while no window has loaded content', () => {
    expect([LocalStorage.getShared(), LocalStorage.GetShared()]).toEqual([undefined, undefined]);
  });
});

describe('a key that is past the size limit', () => {
  const key = 'k'.repeat(MAX_BYTES + 1);
  const list = [
    { key: 'small', defaultValue: 1 },
    { key, defaultValue: 1 },
  ];

  function expectRefusal(call: () => unknown) {
    let outcome = 'It was accepted.';
    try {
      call();
    } catch ({ code, message }) {
      outcome = `${code} ${message.slice(0, 1000)}`;
    }
    expect(outcome).toMatch(/^9900016 The storage key that starts with "k{80}" .* 128 MB.* as a value\.$/);
    expect([AppStorage.size(), PersistentStorage.keys().length, Environment.keys().length]).toEqual([0, 0, 0]);
  }

  describe.each(stores)('in %s', (_, open) => {
    const methods = 'has get set setOrCreate ref setAndRef link setAndLink prop setAndProp delete'.split(' ');
    test.each(methods)('is refused by %s', (method) => expectRefusal(() => open()[method](key, 1)));
  });

  test.each(
    Object.entries({
      'new LocalStorage': () => new LocalStorage({ [key]: 1 }),
      persistProp: () => PersistentStorage.persistProp(key, 1),
      persistProps: () => PersistentStorage.persistProps(list),
      deleteProp: () => PersistentStorage.deleteProp(key),
      envProp: () => Environment.envProp(key, 1),
      envProps: () => Environment.envProps(list),
    }),
  )('is refused by %s', (_, call) => expectRefusal(call));
});
