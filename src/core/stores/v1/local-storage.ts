import { checkObject } from '../../base/errors.ts';
import { currentContext } from '../../binding/current-context.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import { CellStore } from './cell-store.ts';
import { type AbstractProperty, linkTo, propOf, refTo, type SubscribedAbstractProperty } from './properties.ts';

/**
 * A store that belongs to the context that made it. It has AppStorage's methods, but shares nothing, so it can hold
 * any object. Only the first level of an object is observed.
 */
export class LocalStorage {
  readonly #store = new CellStore();

  /** Starts with one key for each of the object's own enumerable properties. */
  constructor(initializingProperties: object = {}) {
    checkObject(initializingProperties, 'The argument of new LocalStorage', '{ count: 0 }');
    keepAsIs('LocalStorage', this);
    for (const [key, value] of Object.entries(initializingProperties)) this.#store.setOrCreate(key, value);
  }

  /**
   * The storage that this ability gave to `loadContent`. With none the result is undefined, though its type, like
   * ArkUI's, does not say so.
   * @deprecated Use `getSharedLocalStorage` of the window's UIContext.
   */
  static getShared(): LocalStorage {
    return currentContext().part(WindowStorage).storage as LocalStorage;
  }

  /** @deprecated Use `getSharedLocalStorage` of the window's UIContext. */
  static GetShared(): LocalStorage {
    return LocalStorage.getShared();
  }

  /** Whether the key exists. One that holds `undefined` or `null` does. */
  has(propName: string): boolean {
    return this.#store.has(propName);
  }

  /** The key's value, or undefined if there is no such key. */
  get<T>(propName: string): T | undefined {
    return this.#store.get(propName) as T | undefined;
  }

  /** Assigns to an existing key. If there is none, it creates nothing and returns false. */
  set<T>(propName: string, newValue: T): boolean {
    return this.#store.set(propName, newValue);
  }

  /** Assigns to the key, creating it if need be. Always returns true. */
  setOrCreate<T>(propName: string, newValue: T): boolean {
    this.#store.setOrCreate(propName, newValue);
    return true;
  }

  /** A reference that reads and writes the key and needs no releasing, or undefined if there is no such key. */
  ref<T>(propName: string): AbstractProperty<T> | undefined {
    const cell = this.#store.find(propName);
    return cell && refTo(cell);
  }

  /** `ref`, creating the key with the default if need be. */
  setAndRef<T>(propName: string, defaultValue: T): AbstractProperty<T> {
    return refTo(this.#store.findOrCreate(propName, defaultValue));
  }

  /**
   * A two-way binding, which keeps the key from being deleted until `aboutToBeDeleted` is called.
   * If there is no such key the result is undefined, though its type, like ArkUI's, does not say so.
   */
  link<T>(propName: string): SubscribedAbstractProperty<T> {
    const cell = this.#store.find(propName);
    return (cell && linkTo(cell)) as SubscribedAbstractProperty<T>;
  }

  /** `link`, creating the key with the default if need be. */
  setAndLink<T>(propName: string, defaultValue: T): SubscribedAbstractProperty<T> {
    return linkTo(this.#store.findOrCreate(propName, defaultValue));
  }

  /**
   * A one-way binding: a private deep copy, whose changes stay local and are discarded when the key changes.
   * If there is no such key the result is undefined, though its type, like ArkUI's, does not say so.
   */
  prop<T>(propName: string): SubscribedAbstractProperty<T> {
    const cell = this.#store.find(propName);
    return (cell && propOf(cell)) as SubscribedAbstractProperty<T>;
  }

  /** `prop`, creating the key with the default if need be. */
  setAndProp<T>(propName: string, defaultValue: T): SubscribedAbstractProperty<T> {
    return propOf(this.#store.findOrCreate(propName, defaultValue));
  }

  /** Removes the key. Returns false, and does nothing, if it does not exist or has a link or prop. */
  delete(propName: string): boolean {
    return this.#store.delete(propName);
  }

  /** Removes every key, or if any has a link or prop removes none and returns false. */
  clear(): boolean {
    return this.#store.clear();
  }

  /** The keys, in the order of their creation. */
  keys(): IterableIterator<string> {
    return this.#store.keys();
  }

  /** How many keys there are. */
  size(): number {
    return this.#store.size();
  }
}

/** Remembers the LocalStorage that an ability has given to `loadContent`. */
export class WindowStorage {
  storage: LocalStorage | undefined;
}
