import { currentContext } from '../../binding/current-context.ts';
import {
  isUsableKey,
  keyOf,
  requestOf,
  type StorageDefaultCreator,
  type TypeConstructorWithArgs,
} from './connecting.ts';
import { ObjectStore } from './object-store.ts';

/** One live object for each key, shared by every ability and tab of the app. Its keys are apart from AppStorage's. */
export class AppStorageV2 {
  protected constructor() {}

  /**
   * Gives the key's object. If no context has connected the key yet, the creator makes it.
   *
   * @param keyOrDefaultCreator The key, which is otherwise the name of `type`. A key that is no string throws.
   * @returns Undefined only if the key is empty or over 1,023 characters long.
   * @example
   * const cart = AppStorageV2.connect(Cart, () => new Cart())!;
   */
  static connect<T extends object>(
    type: TypeConstructorWithArgs<T>,
    keyOrDefaultCreator?: string | StorageDefaultCreator<T>,
    defaultCreator?: StorageDefaultCreator<T>,
  ): T | undefined {
    const request = requestOf('AppStorageV2', type, keyOrDefaultCreator, defaultCreator);
    if (!isUsableKey(request.key, 'AppStorageV2.connect')) return undefined;
    return currentContext().part(ObjectStore).connect(request) as T;
  }

  /** Removes the key in every context. Its object goes on working, but the next `connect` makes a new one. */
  static remove<T>(keyOrType: string | TypeConstructorWithArgs<T>): void {
    const key = keyOf(keyOrType, 'AppStorageV2.remove');
    if (key !== undefined) currentContext().part(ObjectStore).remove(key);
  }

  /** The keys, in the order of their creation. */
  static keys(): string[] {
    return currentContext().part(ObjectStore).keys();
  }
}
