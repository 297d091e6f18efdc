import { isObject } from '../core/base/identity.ts';
import { keyPath } from '../core/base/paths.ts';
import { currentContext } from '../core/binding/current-context.ts';
import { watch } from '../core/binding/functions.ts';
import { isSame } from '../core/observe/registry.ts';
import { AppStorage } from '../core/stores/v1/app-storage.ts';
import { copyOfDefault, withCopiesOf } from './default-copies.ts';
import { type Draft, Drafts, reportWritesTo } from './drafts.ts';

/** A store holds no functions, so one can only be the maker of a default. */
export type Default<T> = T | (() => T);

/** One component's use of a key of AppStorage. */
export class StoredKey<T> {
  readonly #key: string;
  readonly #default: Default<T>;
  #draft: Draft | undefined;

  constructor(key: string, defaultValue: Default<T>) {
    this.#key = key;
    this.#default = defaultValue;
  }

  /** Creates nothing. While the key is missing, it gives the value that `create` will store. */
  get(): T {
    if (AppStorage.has(this.#key)) return AppStorage.get(this.#key) as T;
    if (this.#draft?.isClosed !== false) {
      this.#draft = currentContext()
        .part(Drafts)
        .open(this.#key, () => this.#makeDefault());
    }
    return this.#draft.value as T;
  }

  /** For a server, where a draft would carry one request's default into the next. */
  getUnshared(): T {
    return AppStorage.has(this.#key) ? (AppStorage.get(this.#key) as T) : this.#makeDefault();
  }

  set(value: T): void {
    const place = (): string => keyPath('AppStorage', this.#key);
    const isMade = typeof this.#default === 'function';
    AppStorage.setOrCreate(this.#key, isMade ? value : withCopiesOf(this.#default, value, place));
  }

  /** Creates the key, unless it exists. */
  create(): void {
    const value = AppStorage.setAndRef(this.#key, this.get()).get();
    const draft = this.#draft?.value;
    if (isObject(draft) && !isSame(draft, value) && !this.#draft?.isClosed) reportWritesTo(draft, this.#key);
    this.#draft = undefined;
    currentContext().part(Drafts).close(this.#key);
  }

  /**
   * Creates the key, and keeps it from being deleted until the returned function is called. Erasing removes it all the
   * same, and it is then created and held again.
   */
  hold(): () => void {
    const key = this.#key;
    this.create();
    let link = AppStorage.link(key);
    const stop = watch(
      () => AppStorage.ref(key),
      () => {
        this.create();
        const before = link;
        link = AppStorage.link(key);
        before.aboutToBeDeleted();
      },
    );
    return () => {
      stop();
      link.aboutToBeDeleted();
    };
  }

  #makeDefault(): T {
    return (typeof this.#default === 'function' ? (this.#default as () => T)() : copyOfDefault(this.#default)) as T;
  }
}
