/** The limits that take long to reach, or need a browser, are in tests/stress/limits.test.ts. */

import { AppStorage, AppStorageV2, LocalStorage, PersistenceV2, PersistentStorage, transaction } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { MAX_BYTES } from '../../src/core/base/limits.ts';
import { dumpKeys } from '../support/dump.ts';
import { Box } from '../support/v2-classes.ts';

const tooLarge = (place: string) =>
  expect.objectContaining({ code: 9900016, message: expect.stringMatching(`${place}.* more than 128 MB.* Split it`) });

// Repeated text and untouched buffers take no memory until they are copied.
const text = (length: number) => 'x'.repeat(length);
const endless = (padding: string) => ({
  padding,
  get next() {
    return endless(padding);
  },
});

const TOO_LARGE = {
  text: () => text(MAX_BYTES + 1),
  'binary data': () => new Uint8Array(MAX_BYTES + 1),
  'a sum of parts': () => Array(129).fill(text(2 ** 20)),
  'a sparse array': () => new Array(2 ** 32 - 1),
  'an endless chain of getters': () => endless(text(2 ** 20)),
};

function fillStores() {
  AppStorage.setOrCreate('doc', { field: 1, list: [1], map: new Map(), set: new Set() });
  const connected = [AppStorageV2, PersistenceV2].map((store) => store.connect(Box, 'doc', () => new Box(1)));
  const state = () => [dumpKeys(), AppStorageV2.keys(), PersistenceV2.keys(), PersistentStorage.keys()];
  return { doc: AppStorage.get('doc'), connected, state: () => [state(), connected.map(({ value }) => value)] };
}

const WAYS_IN = {
  setOrCreate: ['"fresh"', (value) => AppStorage.setOrCreate('fresh', value)],
  set: ['"doc"', (value) => AppStorage.set('doc', value)],
  setAndLink: ['"fresh"', (value) => AppStorage.setAndLink('fresh', value)],
  'a handle': ['"doc"', (value) => AppStorage.ref('doc').set(value)],
  persistProp: ['"fresh"', (value) => PersistentStorage.persistProp('fresh', value)],
  'a field': ['"doc"..field', (value, { doc }) => Object.assign(doc, { field: value })],
  push: ['"doc"..list', (value, { doc }) => doc.list.push(2, value)],
  splice: ['"doc"..list', (value, { doc }) => doc.list.splice(0, 1, value)],
  'a Map': ['"doc"..map', (value, { doc }) => doc.map.set('entry', value)],
  'a Set': ['"doc"..set', (value, { doc }) => doc.set.add(value)],
  'AppStorageV2.connect': ['"fresh"', (value) => AppStorageV2.connect(Box, 'fresh', () => new Box(value))],
  'PersistenceV2.connect': ['"fresh"', (value) => PersistenceV2.connect(Box, 'fresh', () => new Box(value))],
  'a traced field': ['"doc"..value', (value, { connected }) => Object.assign(connected[1], { value })],
};

describe('a value that is too large', () => {
  describe.each(Object.entries(TOO_LARGE))('as %s', (_, make) => {
    const value = make();

    test.each(Object.entries(WAYS_IN))('is refused by %s, and changes nothing', (_, [place, write]) => {
      const stores = fillStores();
      const before = stores.state();

      expect(() => write(value, stores)).toThrow(tooLarge(place));
      expect(stores.state()).toEqual(before);
    });
  });

  test.each([
    ['length', 2 ** 32 - 1],
    [2 ** 32 - 2, 'item'],
  ])('cannot be made by setting [%s] of a stored array', (key, value) => {
    const { doc } = fillStores();

    expect(() => Reflect.set(doc.list, key, value)).toThrow(/within 10000000 of its end \(use a Map/);
    expect([...doc.list]).toEqual([1]);
  });

  test('is refused when the bulk is in the names of its fields', () => {
    const name = text(2 ** 20);
    const value = Array.from({ length: 129 }, () => ({ [name]: true }));

    expect(() => AppStorage.setOrCreate('fresh', value)).toThrow(tooLarge('"fresh"'));
  });

  test('rejects a transaction, and takes its earlier writes back', async () => {
    const { doc, state } = fillStores();
    const before = state();
    const change = () => {
      doc.field = 2;
      doc.list.push(TOO_LARGE.text());
    };

    await expect(transaction(change)).rejects.toEqual(tooLarge('"doc"..list'));
    expect(state()).toEqual(before);
  });

  test('fits in a LocalStorage or as a Blob', () => {
    const local = new LocalStorage({ large: TOO_LARGE.text() });
    AppStorage.setOrCreate('blob', new Blob(Array(129).fill(new Blob([text(2 ** 20)]))));

    expect([local.has('large'), AppStorage.get('blob').size]).toEqual([true, 129 * 2 ** 20]);
  });
});

test.each([
  ['a view of a large buffer', () => new Uint8Array(new ArrayBuffer(MAX_BYTES + 1), 0, 1)],
  ['a big integer', () => [text(MAX_BYTES - 2 ** 20), 1n << BigInt(2 ** 24)]],
  ['a boxed string', () => Object(text(MAX_BYTES + 1))],
  ['a Map key', () => new Map([[text(MAX_BYTES + 1), 1]])],
])('the bulk of %s counts', (_, make) => {
  expect(() => AppStorage.setOrCreate('fresh', { value: make() })).toThrow(tooLarge('"fresh"'));
});

test('the message about a Map key that is too large does not hold all of it', () => {
  const { doc } = fillStores();
  expect(() => doc.map.set(text(MAX_BYTES + 1), 1)).toThrow(/^.{0,400}$/);
});
