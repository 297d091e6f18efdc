import { currentContext } from '../../binding/current-context.ts';
import type { IfNoKeys, Key, ValueOf } from './app-storage-keys.ts';
import { type AbstractProperty, linkTo, propOf, refTo, type SubscribedAbstractProperty } from './properties.ts';
import { SharedStore } from './shared-store.ts';

const store = (): SharedStore => currentContext().part(SharedStore);

/**
 * The app's one store, shared by every ability and every tab. All calls are synchronous: they work on this context's
 * replica, and the other contexts follow a moment later.
 *
 * Objects come back as proxies, and changes made through them are shared at any depth.
 */
export class AppStorage {
  private constructor() {}

  /** Whether the key exists. One that holds `undefined` or `null` does. */
  static has(propName: string): boolean {
    return store().lookFor(propName);
  }

  /** The key's value, or undefined if there is no such key. */
  static get<T>(propName: IfNoKeys<string>): T | undefined;
  static get<T, K extends Key = string>(propName: K): ValueOf<K, T> | undefined;
  static get<T>(propName: string): T | undefined {
    return store().get(propName) as T | undefined;
  }

  /** Assigns to an existing key. If there is none, it creates nothing and returns false. */
  static set<T>(propName: IfNoKeys<string>, newValue: T): boolean;
  static set<T, K extends Key = string>(propName: K, newValue: ValueOf<K, T>): boolean;
  static set<T>(propName: string, newValue: T): boolean {
    return store().set(propName, newValue);
  }

  /** Assigns to the key, creating it if need be. */
  static setOrCreate<T>(propName: IfNoKeys<string>, newValue: T): void;
  static setOrCreate<T, K extends Key = string>(propName: K, newValue: ValueOf<K, T>): void;
  static setOrCreate<T>(propName: string, newValue: T): void {
    store().setOrCreate(propName, newValue);
  }

  /** A reference that reads and writes the key and needs no releasing, or undefined if there is no such key. */
  static ref<T>(propName: IfNoKeys<string>): AbstractProperty<T> | undefined;
  static ref<T, K extends Key = string>(propName: K): AbstractProperty<ValueOf<K, T>> | undefined;
  static ref<T>(propName: string): AbstractProperty<T> | undefined {
    const cell = store().find(propName);
    return cell && refTo(cell);
  }

  /** `ref`, creating the key if need be. The default never replaces a value that another context already has. */
  static setAndRef<T>(propName: IfNoKeys<string>, defaultValue: T): AbstractProperty<T>;
  static setAndRef<T, K extends Key = string>(
    propName: K,
    defaultValue: ValueOf<K, T>,
  ): AbstractProperty<ValueOf<K, T>>;
  static setAndRef<T>(propName: string, defaultValue: T): AbstractProperty<T> {
    return refTo(store().findOrCreate(propName, defaultValue));
  }

  /**
   * A two-way binding, which keeps the key from being deleted until `aboutToBeDeleted` is called.
   * If there is no such key the result is undefined, though its type, like ArkUI's, does not say so.
   */
  static link<T>(propName: IfNoKeys<string>): SubscribedAbstractProperty<T>;
  static link<T, K extends Key = string>(propName: K): SubscribedAbstractProperty<ValueOf<K, T>>;
  static link<T>(propName: string): SubscribedAbstractProperty<T> {
    const cell = store().find(propName);
    return (cell && linkTo(cell)) as SubscribedAbstractProperty<T>;
  }

  /** `link`, creating the key if need be. The default never replaces a value that another context already has. */
  static setAndLink<T>(propName: IfNoKeys<string>, defaultValue: T): SubscribedAbstractProperty<T>;
  static setAndLink<T, K extends Key = string>(
    propName: K,
    defaultValue: ValueOf<K, T>,
  ): SubscribedAbstractProperty<ValueOf<K, T>>;
  static setAndLink<T>(propName: string, defaultValue: T): SubscribedAbstractProperty<T> {
    return linkTo(store().findOrCreate(propName, defaultValue));
  }

  /**
   * A one-way binding: a private deep copy, whose changes stay local and are discarded when the key changes.
   * If there is no such key the result is undefined, though its type, like ArkUI's, does not say so.
   */
  static prop<T>(propName: IfNoKeys<string>): SubscribedAbstractProperty<T>;
  static prop<T, K extends Key = string>(propName: K): SubscribedAbstractProperty<ValueOf<K, T>>;
  static prop<T>(propName: string): SubscribedAbstractProperty<T> {
    const cell = store().find(propName);
    return (cell && propOf(cell)) as SubscribedAbstractProperty<T>;
  }

  /** `prop`, creating the key if need be. The default never replaces a value that another context already has. */
  static setAndProp<T>(propName: IfNoKeys<string>, defaultValue: T): SubscribedAbstractProperty<T>;
  static setAndProp<T, K extends Key = string>(
    propName: K,
    defaultValue: ValueOf<K, T>,
  ): SubscribedAbstractProperty<ValueOf<K, T>>;
  static setAndProp<T>(propName: string, defaultValue: T): SubscribedAbstractProperty<T> {
    return propOf(store().findOrCreate(propName, defaultValue));
  }

  /**
   * Removes the key. Returns false, and does nothing, if it does not exist or has a subscriber in any context: a link,
   * a prop, PersistentStorage or Environment.
   */
  static delete(propName: string): boolean {
    return store().delete(propName);
  }

  /** Removes every key, or if any has a subscriber removes none and returns false. */
  static clear(): boolean {
    return store().clear();
  }

  /** The keys, in the order of their creation. */
  static keys(): IterableIterator<string> {
    return store().keys();
  }

  /** How many keys there are. */
  static size(): number {
    return store().size();
  }

  /** @deprecated Use {@link AppStorage.has}. */
  static Has(propName: string): boolean {
    return AppStorage.has(propName);
  }

  /** @deprecated Use {@link AppStorage.get}. */
  static Get<T>(propName: string): T | undefined {
    return AppStorage.get(propName);
  }

  /** @deprecated Use {@link AppStorage.set}. Unlike that, this returns false for null and undefined. */
  static Set<T>(propName: string, newValue: T): boolean {
    return (
      AppStorage.has(propName) && newValue !== null && newValue !== undefined && AppStorage.set(propName, newValue)
    );
  }

  /** @deprecated Use {@link AppStorage.setOrCreate}. */
  static SetOrCreate<T>(propName: string, newValue: T): void {
    AppStorage.setOrCreate(propName, newValue);
  }

  /** @deprecated Use {@link AppStorage.link}. */
  // biome-ignore lint/suspicious/noExplicitAny: ArkUI declares it so, and code for a device relies on that.
  static Link(propName: string): any;
  /** @deprecated Use {@link AppStorage.link}. */
  static Link<T>(propName: string): SubscribedAbstractProperty<T>;
  static Link<T>(propName: string): SubscribedAbstractProperty<T> {
    return AppStorage.link(propName);
  }

  /** @deprecated Use {@link AppStorage.setAndLink}. */
  static SetAndLink<T>(propName: string, defaultValue: T): SubscribedAbstractProperty<T> {
    return AppStorage.setAndLink(propName, defaultValue);
  }

  /** @deprecated Use {@link AppStorage.prop}. */
  // biome-ignore lint/suspicious/noExplicitAny: ArkUI declares it so, and code for a device relies on that.
  static Prop(propName: string): any;
  /** @deprecated Use {@link AppStorage.prop}. */
  static Prop<T>(propName: string): SubscribedAbstractProperty<T>;
  static Prop<T>(propName: string): SubscribedAbstractProperty<T> {
    return AppStorage.prop(propName);
  }

  /** @deprecated Use {@link AppStorage.setAndProp}. */
  static SetAndProp<S>(propName: string, defaultValue: S): SubscribedAbstractProperty<S> {
    return AppStorage.setAndProp(propName, defaultValue);
  }

  /** @deprecated Use {@link AppStorage.delete}. */
  static Delete(propName: string): boolean {
    return AppStorage.delete(propName);
  }

  /** @deprecated Use {@link AppStorage.clear}. */
  static Clear(): boolean {
    return AppStorage.clear();
  }

  /** @deprecated Use {@link AppStorage.clear}. */
  static staticClear(): boolean {
    return AppStorage.clear();
  }

  /** @deprecated Use {@link AppStorage.keys}. */
  static Keys(): IterableIterator<string> {
    return AppStorage.keys();
  }

  /** @deprecated Use {@link AppStorage.size}. */
  static Size(): number {
    return AppStorage.size();
  }

  /** @deprecated Always true. */
  static IsMutable(_propName: string): boolean {
    return true;
  }
}
