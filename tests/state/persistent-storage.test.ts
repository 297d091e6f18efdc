import { AppStorage, PersistentStorage, type PersistPropsOptions } from 'arkstage';
import { beforeEach, describe, expect, test } from 'vitest';
import { catchWarnings } from '../support/warnings.ts';

const deprecatedNames = {
  persistProp: (key: string, value: unknown) => PersistentStorage.PersistProp(key, value),
  persistProps: (list: PersistPropsOptions[]) => PersistentStorage.PersistProps(list),
  deleteProp: (key: string) => PersistentStorage.DeleteProp(key),
  keys: () => PersistentStorage.Keys(),
};

beforeEach(() => {
  catchWarnings();
});

describe.each([
  ['PersistentStorage', PersistentStorage],
  ['PersistentStorage by its deprecated names', deprecatedNames],
] as const)('%s with no app', (_, persistent) => {
  test('persistProp puts its default in AppStorage before it returns', () => {
    expect(persistent.keys()).toEqual([]);
    expect(persistent.persistProp('bestLap', '1:32')).toBeUndefined();
    expect([AppStorage.get('bestLap'), persistent.keys()]).toEqual(['1:32', ['bestLap']]);
  });

  test.each([[null], [undefined], [new Map([[1, new Set([5])]])], [{ laps: [Number.NaN] }]])(
    'persistProp takes %o as a default',
    (value) => {
      persistent.persistProp('record', value);
      expect([AppStorage.has('record'), AppStorage.get('record')]).toEqual([true, value]);
    },
  );

  test.each(['1:29', null, undefined])('persistProp keeps %s that AppStorage already has', (value) => {
    AppStorage.setOrCreate('bestLap', value);
    persistent.persistProp('bestLap', '1:32');
    expect([AppStorage.get('bestLap'), persistent.keys()]).toEqual([value, ['bestLap']]);
  });

  test('persisting a key twice is the same as persisting it once', () => {
    persistent.persistProp('bestLap', '1:32');
    persistent.persistProp('bestLap', '9:99');
    expect([AppStorage.get('bestLap'), persistent.keys()]).toEqual(['1:32', ['bestLap']]);
    persistent.deleteProp('bestLap');
    expect(AppStorage.delete('bestLap')).toBe(true);
  });

  test('persistProps takes its entries in order', () => {
    persistent.persistProps([
      { key: 'track', defaultValue: 'Spa' },
      { key: 'laps', defaultValue: 44 },
      { key: 'track', defaultValue: 'Monza' },
    ]);
    expect(persistent.keys()).toEqual(['track', 'laps']);
    expect([AppStorage.get('track'), AppStorage.get('laps')]).toEqual(['Spa', 44]);
  });

  test('keys gives a new array of the persisted keys, in the order that they were persisted', () => {
    for (const key of ['laps', 'weather', 'track']) AppStorage.setOrCreate(key, 0);
    persistent.persistProp('track', 1);
    persistent.persistProp('laps', 1);
    persistent.keys().pop();
    expect(persistent.keys()).toEqual(['track', 'laps']);
  });

  test('a persisted key can be written, but not deleted or cleared', () => {
    persistent.persistProp('laps', 44);
    expect([AppStorage.set('laps', 45), AppStorage.delete('laps'), AppStorage.clear()]).toEqual([true, false, false]);
    expect(AppStorage.get('laps')).toBe(45);
  });

  test('deleteProp leaves the value in AppStorage, free to be deleted', () => {
    persistent.persistProp('laps', 44);
    persistent.deleteProp('laps');
    expect([persistent.keys(), AppStorage.get('laps')]).toEqual([[], 44]);
    expect(AppStorage.delete('laps')).toBe(true);
  });

  test('deleteProp of a key that is not persisted leaves it and its subscribers alone', () => {
    AppStorage.setAndLink('laps', 44);
    persistent.deleteProp('laps');
    persistent.deleteProp('weather');
    expect([AppStorage.delete('laps'), [...AppStorage.keys()]]).toEqual([false, ['laps']]);
  });

  test('a key can be persisted again after deleteProp', () => {
    persistent.persistProp('laps', 44);
    persistent.deleteProp('laps');
    AppStorage.set('laps', 45);
    persistent.persistProp('laps', 0);
    expect([persistent.keys(), AppStorage.get('laps'), AppStorage.delete('laps')]).toEqual([['laps'], 45, false]);
  });
});
