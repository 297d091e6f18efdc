import { AppStorage, ColorMode, Environment, type EnvPropsOptions } from 'arkstage';
import { beforeEach, describe, expect, test } from 'vitest';
import { catchWarnings } from '../support/warnings.ts';

const deprecatedNames = {
  envProp: (key: string, value: unknown) => Environment.EnvProp(key, value),
  envProps: (list: EnvPropsOptions[]) => Environment.EnvProps(list),
  keys: () => Environment.Keys(),
};

beforeEach(() => {
  catchWarnings();
});

describe.each([
  ['Environment', Environment],
  ['Environment by its deprecated names', deprecatedNames],
] as const)('%s with no app', (_, environment) => {
  test('a built-in key is not in AppStorage until it is asked for', () => {
    expect([AppStorage.has('colorMode'), environment.keys()]).toEqual([false, []]);
  });

  test.each([
    ['accessibilityEnabled', 'unknown'],
    ['colorMode', ColorMode.DARK],
    ['fontScale', 1.25],
    ['fontWeightScale', 0.75],
    ['layoutDirection', 1],
    ['languageCode', 'sv'],
  ])('%s has its default, as there is no system to ask', (key, fallback) => {
    expect(environment.envProp(key, fallback)).toBe(true);
    expect([AppStorage.get(key), environment.keys()]).toEqual([fallback, [key]]);
  });

  test.each(['north', '', 0, false])('a key that is not built in gets the default %j', (fallback) => {
    expect(environment.envProp('region', fallback)).toBe(true);
    expect(AppStorage.get('region')).toBe(fallback);
  });

  test.each(['toString', 'constructor', '__proto__'])('%s is not taken for a built-in key', (key) => {
    environment.envProp(key, 'mine');
    expect(AppStorage.get(key)).toBe('mine');
  });

  test.each(['fi', undefined])('envProp answers false for a key that holds %s, and takes no hold of it', (value) => {
    AppStorage.setOrCreate('languageCode', value);
    expect(environment.envProp('languageCode', 'sv')).toBe(false);
    expect([AppStorage.get('languageCode'), environment.keys()]).toEqual([value, []]);
    expect(AppStorage.delete('languageCode')).toBe(true);
  });

  test('a second envProp of a key answers false and changes nothing', () => {
    environment.envProp('region', 'north');
    expect(environment.envProp('region', 'south')).toBe(false);
    expect([AppStorage.get('region'), environment.keys()]).toEqual(['north', ['region']]);
  });

  test('envProps creates the absent keys, which keys then lists in order', () => {
    AppStorage.setOrCreate('fontScale', 2);
    const result = environment.envProps([
      { key: 'languageCode', defaultValue: 'sv' },
      { key: 'fontScale', defaultValue: 1 },
      { key: 'region', defaultValue: 'north' },
      { key: 'accessibilityEnabled', defaultValue: 'unknown' },
    ]);
    expect(result).toBeUndefined();
    environment.keys().pop();
    expect(environment.keys()).toEqual(['languageCode', 'region', 'accessibilityEnabled']);
    expect([...AppStorage.keys()].map((key) => AppStorage.get(key))).toEqual([2, 'sv', 'north', 'unknown']);
  });

  test('a key can be overwritten, but not deleted or cleared', () => {
    environment.envProp('fontScale', 1);
    expect([AppStorage.set('fontScale', 3), AppStorage.get('fontScale')]).toEqual([true, 3]);
    expect([AppStorage.delete('fontScale'), AppStorage.clear()]).toEqual([false, false]);
  });
});
