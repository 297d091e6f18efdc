import { AppStorage, LocalStorage, onError } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test } from 'vitest';

const STRETCHES = {
  'an index': (list) => Object.assign(list, { 1e9: 1 }),
  'its length': (list) => Object.assign(list, { length: 1e9 }),
  defineProperty: (list) => Object.defineProperty(list, 'length', { value: 1e9 }),
};

const inTestKit = (work) => explore({ runs: 1 }, async (sim) => void (await (await sim.context('Ann')).run(work)));

describe.each(Object.entries(STRETCHES))('an array that is stretched to a billion items by %s', (_, stretch) => {
  test('is refused, by its key, when it is stored', () =>
    inTestKit(() => {
      const refusal = expect.objectContaining({ code: 9900016, message: expect.stringContaining('"list"') });
      expect(() => AppStorage.setOrCreate('list', stretch([]))).toThrow(refusal);
      expect(AppStorage.has('list')).toBe(false);
    }));

  test('refuses that once it is stored', () =>
    inTestKit(() => {
      const list = AppStorage.setAndRef('list', [1]).get();
      expect(() => stretch(list)).toThrow(/use a Map for sparse data/);
      expect([...list]).toEqual([1]);
    }));
});

test('stretching the original of an array that has just been stored is reported', () =>
  inTestKit(async () => {
    const reported = new Promise(onError);
    const list = [1];
    AppStorage.setOrCreate('list', list);
    list[1e9] = 1;
    expect(await reported).toMatchObject({ code: 9900016, message: expect.stringContaining('Map') });
  }));

test('a prop refuses to copy such an array', () => {
  const store = new LocalStorage({ list: Array(1e9) });
  expect(() => store.prop('list')).toThrow(expect.objectContaining({ code: 9900016 }));
});
