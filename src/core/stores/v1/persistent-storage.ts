import { currentContext } from '../../binding/current-context.ts';
import type { IfNoKeys, Key, ValueOf } from './app-storage-keys.ts';
import { checkDefaults } from './default-list.ts';
import { SharedStore } from './shared-store.ts';

/** One entry of {@link PersistentStorage.persistProps}. */
export interface PersistPropsOptions {
  key: string;
  defaultValue: number | string | boolean | object | null | undefined;
}

type EntriesFor<K extends Key[]> = {
  [N in keyof K]: { key: K[N]; defaultValue: ValueOf<K[N], PersistPropsOptions['defaultValue']> };
};

/** Keeps chosen AppStorage keys in IndexedDB. Read and write them through AppStorage; `saved()` waits for the disk. */
export class PersistentStorage {
  private constructor() {}

  /**
   * From now on, saves every change to this AppStorage key, at any depth. The key starts with the first of these:
   * a value already written to AppStorage, the saved value, a default already in AppStorage, `defaultValue`.
   * So call it before anything writes the key.
   */
  static persistProp<T>(key: IfNoKeys<string>, defaultValue: T): void;
  static persistProp<T, K extends Key = string>(key: K, defaultValue: ValueOf<K, T>): void;
  static persistProp<T>(key: string, defaultValue: T): void {
    currentContext().part(SharedStore).persist(key, defaultValue);
  }

  /** `persistProp` for each entry in turn. */
  static persistProps(props: IfNoKeys<PersistPropsOptions[]>): void;
  static persistProps<K extends Key[]>(props: [...EntriesFor<K>]): void;
  static persistProps(props: PersistPropsOptions[]): void {
    checkDefaults(currentContext().part(SharedStore), props, 'persistProps');
    for (const { key, defaultValue } of props) PersistentStorage.persistProp(key, defaultValue);
  }

  /** Stops saving the key and erases it from disk. Its value stays in AppStorage. */
  static deleteProp(key: string): void {
    currentContext().part(SharedStore).unpersist(key);
  }

  /** The keys that any context has persisted in this run of the app, in order. The disk may hold others. */
  static keys(): string[] {
    return currentContext().part(SharedStore).persistedKeys.keys();
  }

  /** @deprecated Use {@link PersistentStorage.persistProp}. */
  static PersistProp<T>(key: string, defaultValue: T): void {
    PersistentStorage.persistProp(key, defaultValue);
  }

  /** @deprecated Use {@link PersistentStorage.persistProps}. */
  static PersistProps(properties: { key: string; defaultValue: unknown }[]): void {
    PersistentStorage.persistProps(properties as PersistPropsOptions[]);
  }

  /** @deprecated Use {@link PersistentStorage.deleteProp}. */
  static DeleteProp(key: string): void {
    PersistentStorage.deleteProp(key);
  }

  /** @deprecated Use {@link PersistentStorage.keys}. */
  static Keys(): string[] {
    return PersistentStorage.keys();
  }
}
