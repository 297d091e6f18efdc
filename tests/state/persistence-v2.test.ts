import { AppStorageV2, contextConstant, ObservedV2, PersistenceV2, saved, Trace } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { codeOf, listenForFailures, METHODS, open, openGlobal } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

// What PersistenceV2 has in common with AppStorageV2 is tested with that store.

@ObservedV2
class Prefs {
  @Trace size = 0;
}
class Other {}
const { EL1, EL2, EL3, EL4, EL5 } = contextConstant.AreaMode;
const RESERVED = '___keys_arr';

test('PersistenceV2 extends AppStorageV2, and its areas are numbered from zero', () => {
  expect([Object.getPrototypeOf(PersistenceV2), EL1, EL2, EL3, EL4, EL5]).toEqual([AppStorageV2, 0, 1, 2, 3, 4]);
});

describe('globalConnect', () => {
  test.each([null, undefined])('takes the name of the class for a key of %s', (key) => {
    openGlobal(Prefs, 'unused', { key });
    expect(PersistenceV2.keys()).toEqual(['Prefs']);
  });

  test.each([undefined, null, 'Prefs', {}])('refuses %o for its options', (options) => {
    expect(codeOf(() => PersistenceV2.globalConnect(options))).toBe(140103);
  });

  test.each([-1, 5, 1.5, Number.NaN, '1'])('refuses the area %o, and stores nothing', (areaMode) => {
    expect([codeOf(() => openGlobal(Prefs, 'key', { areaMode })), PersistenceV2.keys()]).toEqual([140106, []]);
  });

  test.each([EL4, 9])('ignores the area %o for a key that is connected', (areaMode) => {
    const prefs = openGlobal(Prefs);
    expect(openGlobal(Prefs, 'doc', { areaMode })).toBe(prefs);
  });

  test.each([
    ['the type before the key', { type: 1, key: 1 }, 140103],
    ['a refused type before the key', { type: RegExp, key: RESERVED }, 140103],
    ['the key before the creator', { type: Prefs, key: 1 }, 140116],
    ['an empty key before the creator', { type: Prefs, key: '' }, 'nothing thrown'],
    ['the method before the class', { type: Other, key: 'local' }, 140105],
    ['the class before the creator', { type: Other, key: 'global' }, 140107],
    ['a missing creator before the area', { type: Prefs }, 140104],
    ["the creator's result before the area", { type: Prefs, defaultCreator: () => new Other() }, 140107],
  ])('checks %s', (_, options, code) => {
    catchWarnings();
    open(Prefs, 'local');
    openGlobal(Prefs, 'global');
    expect(codeOf(() => PersistenceV2.globalConnect({ areaMode: 9, ...options }))).toBe(code);
  });
});

test.each([
  ['connect', open, openGlobal],
  ['globalConnect', openGlobal, open],
])('a key of %s is closed to the other method until it is removed', (_, first, second) => {
  const old = first(Prefs);
  expect(codeOf(() => second(Prefs))).toBe(140105);
  PersistenceV2.remove('doc');
  expect(second(Prefs)).not.toBe(old);
});

test.each([
  [WeakSet, new WeakSet()],
  [WeakMap, new WeakMap()],
  [Boolean, Object(true)],
  [Number, Object(1)],
  [String, Object('s')],
  [Symbol, Object(Symbol())],
  [BigInt, Object(1n)],
  [RegExp, /x/],
  [Function, () => {}],
  [Promise, Promise.resolve()],
  [ArrayBuffer, new ArrayBuffer(1)],
])('%o is refused as a type, as a default, and by save and remove', (type, value) => {
  const calls = [
    ...METHODS.flatMap(({ connect }) => [() => connect(type, 'key'), () => connect(Object, 'key', () => value)]),
    () => PersistenceV2.save(type),
    () => PersistenceV2.remove(type),
  ];
  expect([calls.map(codeOf), PersistenceV2.keys()]).toEqual([Array(6).fill(140103), []]);
});

test.each([
  ['connect', () => open(Prefs, RESERVED)],
  ['globalConnect', () => openGlobal(Prefs, RESERVED)],
  ['save', () => PersistenceV2.save(RESERVED)],
  ['remove', () => PersistenceV2.remove(RESERVED)],
])('%s refuses the reserved key, with a code only if there is a callback to tell', (_, call) => {
  expect(call).toThrow(RESERVED);
  expect(codeOf(call)).toBeUndefined();
  const failures = listenForFailures();
  expect(codeOf(call)).toBe(140116);
  expect(failures).toEqual([{ key: RESERVED, reason: 'quota', message: expect.stringContaining(RESERVED) }]);
});

test('notifyOnError keeps only the latest callback, and undefined clears it', () => {
  const [first, second] = [listenForFailures(), listenForFailures()];
  expect(codeOf(() => PersistenceV2.notifyOnError('log'))).toBe(401);
  codeOf(() => open(Prefs, RESERVED));
  PersistenceV2.notifyOnError(undefined);
  codeOf(() => open(Prefs, RESERVED));
  expect([first.length, second.length]).toEqual([0, 1]);
});

test('keys lists those of connect, then each area in turn', () => {
  for (const areaMode of [EL5, EL3, EL1, EL4]) openGlobal(Prefs, `el${areaMode + 1}`, { areaMode });
  openGlobal(Prefs, 'unset');
  open(Prefs, 'local');
  expect(PersistenceV2.keys()).toEqual(['local', 'el1', 'unset', 'el3', 'el4', 'el5']);
});

describe('save', () => {
  test.each([
    ['Prefs', 0],
    [Prefs, 0],
    ['unknown', 1],
    [Other, 1],
    [null, 1],
    [undefined, 1],
  ])('of %o logs %i times', (key, warnings) => {
    const warn = catchWarnings();
    open(Prefs, 'Prefs');
    PersistenceV2.save(key);
    expect([PersistenceV2.keys(), warn.mock.calls.length]).toEqual([['Prefs'], warnings]);
  });

  test('refuses what is neither a key nor a class', () => {
    expect([1, open(Prefs)].map((key) => codeOf(() => PersistenceV2.save(key)))).toEqual([140116, 140116]);
  });

  test('with no app is not taken for saved', async () => {
    open(Prefs).size = 1;
    PersistenceV2.save('doc');
    await expect(saved()).rejects.toMatchObject({ code: 9900001 });
  });
});
