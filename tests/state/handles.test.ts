import { AppStorage, BusinessError, LocalStorage } from 'arkstage';
import { describe, expect, test } from 'vitest';

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('%s', (_, open) => {
  describe.each(['setAndRef', 'setAndLink', 'setAndProp'] as const)('a handle from %s', (method) => {
    test('tells its key, and gets what it last set', () => {
      const handle = open()[method]('floor', 4);
      expect([handle.info(), handle.get()]).toEqual(['floor', 4]);
      expect(handle.set(9)).toBeUndefined();
      expect(handle.get()).toBe(9);
    });

    test('has a new value by the time that the write returns', () => {
      const store = open();
      const handle = store[method]('floor', 4);
      store.set('floor', 5);
      expect(handle.get()).toBe(5);
      store.link('floor').set(6);
      expect(handle.get()).toBe(6);
      store.ref('floor')?.set(7);
      expect(handle.get()).toBe(7);
    });

    test.each([
      ['Map', new Map([['lobby', 0]]), (map: Iterable<unknown>) => [...map], [['lobby', 0]]],
      ['Set', new Set(['lobby']), (set: Iterable<unknown>) => [...set], ['lobby']],
      ['Date', new Date(8_000), Number, 8_000],
    ])('takes a %s, then the same one again, then null and undefined', (_, value, read, contents) => {
      const handle = open()[method]<unknown>('stops', value);
      expect(read(handle.get() as never)).toEqual(contents);
      handle.set(value);
      expect(handle.get()).toBeInstanceOf(value.constructor);
      expect(read(handle.get() as never)).toEqual(contents);
      handle.set(null);
      expect(handle.get()).toBeNull();
      handle.set(undefined);
      expect(handle.get()).toBeUndefined();
    });
  });

  describe('a ref', () => {
    test('is undefined for an absent key', () => {
      const store = open();
      expect([store.ref('floor'), store.has('floor')]).toEqual([undefined, false]);
    });

    test('is one object per key, which reads and writes the store', () => {
      const store = open();
      store.setOrCreate('floor', 4);
      const [cabin, display] = [store.ref('floor'), store.ref('floor')];
      expect(display).toBe(cabin);
      expect([display?.info(), display?.get()]).toEqual(['floor', 4]);
      cabin?.set(5);
      expect([display?.get(), store.get('floor')]).toEqual([5, 5]);
    });

    test('from setAndRef has the default only if the key was absent', () => {
      const store = open();
      store.setOrCreate('floor', 4);
      expect([store.setAndRef('floor', 0).get(), store.setAndRef('load', 80).get()]).toEqual([4, 80]);
      expect(store.setAndRef('load', 0)).toBe(store.ref('load'));
    });

    test.each(['delete', 'clear'] as const)('does not hold up %s, and then lives on by itself', (method) => {
      const store = open();
      const ref = store.setAndRef('floor', 4);
      expect(store[method]('floor')).toBe(true);
      expect(ref.get()).toBe(4);
      ref.set(5);
      expect([ref.get(), store.has('floor')]).toEqual([5, false]);
    });

    test('has nothing to do with a key that was deleted and created again', () => {
      const store = open();
      const old = store.setAndRef('floor', 4);
      store.delete('floor');
      store.setOrCreate('floor', 20);
      expect(old.get()).toBe(4);
      old.set(5);
      expect(store.get('floor')).toBe(20);
      expect(store.ref('floor')).not.toBe(old);
    });
  });

  test('each link is a new handle to the very object that the store holds', () => {
    const store = open();
    const [first, second] = [store.setAndLink('cabin', { load: 0 }), store.link('cabin')];
    expect(first).not.toBe(second);
    expect(first.get()).toBe(store.get('cabin'));
    first.get().load = 80;
    expect(second.get()).toEqual({ load: 80 });
  });

  describe.each(['setAndLink', 'setAndProp'] as const)('a released handle from %s', (method) => {
    test('throws on get and set, naming its key, and leaves the value in the store', () => {
      const store = open();
      const handle = store[method]('floor', 4);
      handle.aboutToBeDeleted();
      for (const use of [() => handle.get(), () => handle.set(5)]) {
        expect(use).toThrow(BusinessError);
        expect(use).toThrow(/floor/);
      }
      expect([handle.info(), store.get('floor')]).toEqual(['floor', 4]);
    });

    test('can be released again without releasing any other', () => {
      const store = open();
      const [released, kept] = [store[method]('floor', 4), store[method]('floor', 4)];
      released.aboutToBeDeleted();
      released.aboutToBeDeleted();
      store.set('floor', 5);
      expect([store.delete('floor'), kept.get()]).toEqual([false, 5]);
    });
  });
});
