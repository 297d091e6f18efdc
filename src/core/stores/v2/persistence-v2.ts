import { badArgument, checkFunction, ErrorCode } from '../../base/errors.ts';
import { currentContext } from '../../binding/current-context.ts';
import { nameOf } from '../../observe/classes/names.ts';
import { AppStorageV2 } from './app-storage-v2.ts';
import {
  checkType,
  isUsableKey,
  keyOf,
  requestOf,
  type StorageDefaultCreator,
  type TypeConstructorWithArgs,
} from './connecting.ts';
import type { AreaMode } from './context-constant.ts';
import type { PersistenceErrorCallback } from './persistence-errors.ts';
import { areaOf, checkNotReserved, checkPersistableType, itemMakerOf } from './persistence-rules.ts';
import { PersistentStore, type PersistRequest } from './persistent-store.ts';

/** The argument of {@link PersistenceV2.globalConnect}. */
export interface ConnectOptions<T extends object> {
  type: TypeConstructorWithArgs<T>;
  /** The name of `type` unless set. */
  key?: string;
  defaultCreator?: StorageDefaultCreator<T>;
  /** `EL2` unless set. */
  areaMode?: AreaMode;
}

export type CollectionType<S> = S[] | Set<S> | Map<string | number, S>;

export interface ConnectOptionsCollections<T extends CollectionType<S>, S extends object> extends ConnectOptions<T> {
  /** Builds each object of the collection when it is restored. */
  defaultSubCreator?: StorageDefaultCreator<S>;
}

/**
 * Like AppStorageV2, with keys of its own that are kept in IndexedDB. A change to a `@Trace` field saves the whole
 * object; other changes are shared at once, but saved only with such a change or by `save`.
 */
export class PersistenceV2 extends AppStorageV2 {
  /**
   * Gives the key's object. The first call in a run of the app needs a creator even if the key is saved: its result
   * takes the saved data, and gives the defaults of fields that the class has gained.
   */
  static override connect<T extends object>(
    type: TypeConstructorWithArgs<T>,
    keyOrDefaultCreator?: string | StorageDefaultCreator<T>,
    defaultCreator?: StorageDefaultCreator<T>,
  ): T | undefined {
    const request = requestOf('PersistenceV2', type, keyOrDefaultCreator, defaultCreator);
    checkPersistableType(type);
    return connect({ ...request, isGlobal: false, area: () => 'module', itemMaker: undefined }) as T | undefined;
  }

  /**
   * Like `connect`, in one of five further sets of keys.
   *
   * @example
   * const settings = PersistenceV2.globalConnect({ type: Settings, defaultCreator: () => new Settings() })!;
   */
  static globalConnect<T extends object>(options: ConnectOptions<T>): T | undefined;
  static globalConnect<T extends CollectionType<S>, S extends object>(
    options: ConnectOptionsCollections<T, S>,
  ): T | undefined;
  static globalConnect(options: ConnectOptions<object> & { defaultSubCreator?: unknown }): unknown {
    const { type, key, defaultCreator, defaultSubCreator, areaMode } = Object(options) as typeof options;
    checkType(type, 'PersistenceV2.globalConnect({ type })');
    checkPersistableType(type);
    if (typeof (key ?? '') !== 'string') {
      throw badArgument('The key in globalConnect', 'a string', key, ErrorCode.BadKey);
    }
    return connect({
      store: 'PersistenceV2',
      type,
      key: key ?? nameOf(type),
      creator: defaultCreator,
      isGlobal: true,
      area: () => areaOf(areaMode),
      itemMaker: itemMakerOf(defaultSubCreator),
    });
  }

  /** Saves a connected key now, with its untraced changes. `saved()` waits for the disk. */
  static save<T>(keyOrType: string | TypeConstructorWithArgs<T>): void {
    const key = checkedKey(keyOrType, 'PersistenceV2.save');
    if (key !== undefined) store().save(key);
  }

  /** Erases the key from disk, and disconnects it in every context. */
  static override remove<T>(keyOrType: string | TypeConstructorWithArgs<T>): void {
    const key = checkedKey(keyOrType, 'PersistenceV2.remove');
    if (key !== undefined) store().remove(key);
  }

  /** Every stored key, connected or not: those of `connect` first, then those of each area. */
  static override keys(): string[] {
    return store().keys();
  }

  /** Sets this context's one callback for failures to restore or save, or with undefined clears it. */
  static notifyOnError(callback: PersistenceErrorCallback | undefined): void {
    if (callback !== undefined) checkFunction(callback, 'The argument of notifyOnError');
    store().errors.callback = callback;
  }
}

function store(): PersistentStore {
  return currentContext().part(PersistentStore);
}

function connect(request: PersistRequest): unknown {
  checkNotReserved(request.key, store().errors);
  const call = request.isGlobal ? 'PersistenceV2.globalConnect' : 'PersistenceV2.connect';
  return isUsableKey(request.key, call) ? store().connect(request) : undefined;
}

function checkedKey(keyOrType: unknown, call: string): string | undefined {
  checkPersistableType(keyOrType);
  const key = keyOf(keyOrType, call);
  if (key !== undefined) checkNotReserved(key, store().errors);
  return key;
}
