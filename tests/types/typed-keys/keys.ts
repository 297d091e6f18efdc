/** An augmentation holds for a whole project, so this is one of its own. */

import { AppStorage, type AppStorageKeys, PersistentStorage } from 'arkstage';
import { typeOf } from '../same.ts';

type Theme = 'light' | 'dark';

declare module 'arkstage' {
  interface AppStorageKeys {
    volume: number;
    theme: Theme;
    user: { name: string } | null;
  }
}

typeOf(AppStorage.get('volume')).is<number | undefined>();
typeOf(AppStorage.ref('theme')?.get()).is<Theme | undefined>();
typeOf(AppStorage.link('theme').get()).is<Theme>();
typeOf(AppStorage.prop('theme').get()).is<Theme>();
typeOf(AppStorage.setAndRef('theme', 'dark').get()).is<Theme>();
typeOf(AppStorage.setAndProp('theme', 'dark').get()).is<Theme>();
typeOf(AppStorage.setAndLink('user', null).get()).is<{ name: string } | null>();
AppStorage.set('theme', 'light');
PersistentStorage.persistProp('volume', 5);
PersistentStorage.persistProps([
  { key: 'theme', defaultValue: 'dark' },
  { key: 'other', defaultValue: [] },
]);

// @ts-expect-error A listed key takes only its type.
AppStorage.set('volume', 'loud');
// @ts-expect-error
AppStorage.setOrCreate('theme', 'blue');
// @ts-expect-error
AppStorage.setAndLink('user', {});
// @ts-expect-error
PersistentStorage.persistProp('volume', '5');
// @ts-expect-error
PersistentStorage.persistProps([{ key: 'volume', defaultValue: '5' }]);
// @ts-expect-error
export const text: string | undefined = AppStorage.get('volume');

// Other keys, computed keys and type arguments work as they do without the list.
declare const computed: string;
declare const entries: { key: string; defaultValue: number }[];
typeOf(AppStorage.setAndLink('other', 0).get()).is<number>();
typeOf(AppStorage.get(computed)).is<unknown>();
typeOf(AppStorage.get<string>('other')).is<string | undefined>();
typeOf(AppStorage.get<1 | 2>('volume')).is<1 | 2 | undefined>();
AppStorage.set(computed, 'anything');
PersistentStorage.persistProps(entries);

export function swap<K extends keyof AppStorageKeys>(key: K, value: AppStorageKeys[K]): AppStorageKeys[K] | undefined {
  const before: AppStorageKeys[K] | undefined = AppStorage.get(key);
  AppStorage.set(key, value);
  return before;
}
