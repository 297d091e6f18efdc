import { keyPath } from '../core/base/paths.ts';
import { deepCopy } from '../core/observe/views/deep-copy.ts';
import { AppStorage } from '../core/stores/v1/app-storage.ts';
import { withCopiesOf } from './default-copies.ts';

/** A store holds no functions, so one can only be the maker of a default. */
export type Default<T> = T | (() => T);

/** One component's use of a key of AppStorage. */
export class StoredKey<T> {
  readonly #key: string;
  readonly #default: Default<T>;

  constructor(key: string, defaultValue: Default<T>) {
    this.#key = key;
    this.#default = defaultValue;
  }

  /** Creates the key if need be, so that every component gets the one object from its first render on. */
  get(): T {
    return AppStorage.setAndRef(this.#key, this.peek()).get();
  }

  /** Creates nothing, as on a server, whose one store would carry a request's default into the next. */
  peek(): T {
    if (AppStorage.has(this.#key)) return AppStorage.get(this.#key) as T;
    // A copy, or keys that are given one default would share an object.
    return (typeof this.#default === 'function' ? (this.#default as () => T)() : deepCopy(this.#default)) as T;
  }

  set(value: T): void {
    const place = (): string => keyPath('AppStorage', this.#key);
    const isMade = typeof this.#default === 'function';
    AppStorage.setOrCreate(this.#key, isMade ? value : withCopiesOf(this.#default, value, place));
  }

  /** Keeps the key from being deleted until the returned function is called. */
  hold(): () => void {
    const link = AppStorage.setAndLink(this.#key, this.peek());
    return () => link.aboutToBeDeleted();
  }
}
