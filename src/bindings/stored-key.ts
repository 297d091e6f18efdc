import { viewOf } from '../core/observed/observable.ts';
import { AppStorage } from '../core/stores/app-storage.ts';
import { deepCopy } from '../core/values/deep-copy.ts';

/** One component's use of a key of AppStorage. Making it and reading it change nothing, so a render may do both. */
export class StoredKey<T> {
  readonly #key: string;
  readonly #default: T;

  constructor(key: string, defaultValue: T) {
    this.#key = key;
    // A copy, or keys that are given one default would share an object.
    this.#default = viewOf(deepCopy(defaultValue)) as T;
  }

  readonly get = (): T => (AppStorage.has(this.#key) ? (AppStorage.get(this.#key) as T) : this.#default);

  set(value: T): void {
    AppStorage.setOrCreate(this.#key, value);
  }

  /** Creates the key if need be, and keeps it from being deleted until the returned function is called. */
  hold(): () => void {
    const link = AppStorage.setAndLink(this.#key, this.#default);
    return () => link.aboutToBeDeleted();
  }
}
