/** The stores as a project sees them that does not augment AppStorageKeys. */

import {
  AppStorage,
  type Binding,
  Environment,
  type EventHub,
  LocalStorage,
  type MonitorCallback,
  type MutableBinding,
  PersistentStorage,
  revive,
  type Snapshot,
  type SubscribedAbstractProperty,
  snapshot,
  UIUtils,
} from 'arkstage';
import { resetStores } from 'arkstage/testing';
import { Note } from './Notes.ts';
import { typeOf } from './same.ts';

typeOf(AppStorage.get('count')).is<unknown>();
typeOf(AppStorage.get<number>('count')).is<number | undefined>();
typeOf(AppStorage.setAndLink('count', 0)).is<SubscribedAbstractProperty<number>>();
typeOf(['a'].map(AppStorage.get<number>)).is<(number | undefined)[]>();
typeOf(['a'].map(AppStorage.get)).is<unknown[]>();
typeOf({} as Parameters<typeof AppStorage.set>[1]).is<unknown>();
export const inferred: number | undefined = AppStorage.get('count');
export const write = <K extends string, T>(key: K, value: T): T => AppStorage.setAndRef(key, value).get();
export const either = (store: typeof AppStorage | LocalStorage): number => store.setAndLink('count', 0).get();
export const alike: Pick<LocalStorage, 'get' | 'set' | 'link'> = AppStorage;
// @ts-expect-error A type argument is still checked.
AppStorage.set<number>('count', 'one');

// As HarmonyOS declares them.
// biome-ignore lint/complexity/noBannedTypes: That is its type for a listener.
declare const listener: Function;
declare const hub: EventHub;
AppStorage.Link('count').get().toFixed();
AppStorage.Prop('count').get().toFixed();
typeOf(AppStorage.Link<number>('count').get()).is<number>();
Environment.EnvProps([{ key: 'sizes', defaultValue: [1] }]);
PersistentStorage.PersistProps([{ key: 'id', defaultValue: 1n }]);
hub.on('saved', listener);
hub.off('saved', listener);
hub.on('saved', (id: number) => id);
hub.on('saved', (untyped) => untyped);

const binding: MutableBinding<number> = UIUtils.makeBinding(() => 1, console.log);
const readOnly: Binding<number> = binding;
binding.value++;
// @ts-expect-error
readOnly.value++;
const onChange: MonitorCallback = (monitor) => monitor.dirty;
UIUtils.addMonitor(new LocalStorage(), 'size', onChange);

typeOf(revive(Note, { title: 'tea' })).is<Note>();
typeOf(revive(Note, [{ title: 'tea' }] as const)).is<Note[]>();
resetStores();

type Json = string | number | null | Json[] | { [key: string]: Json };
declare const message: { body: Json; pair: [string, number[]] };
snapshot(message).body satisfies Snapshot<Json>;
typeOf(snapshot(message).pair).is<readonly [string, readonly number[]]>();
