import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import { finishWrite } from '../../signals/write-end.ts';
import { isClassInstance } from '../access.ts';
import { inheritedProperty, prototypeOf } from '../classes/prototypes.ts';
import type { Observable } from '../observable.ts';
import { KEYS } from '../signal-names.ts';
import { absorbSoon, observeInPlace } from './in-place.ts';
import { forProxy } from './raw-this.ts';

/** The proxy of a plain object or class instance, and the base of the others. */
export class ObjectHandler implements ProxyHandler<object> {
  protected readonly observable: Observable;

  constructor(observable: Observable) {
    this.observable = observable;
  }

  get(raw: object, key: string | symbol, proxy: object): unknown {
    const own = this.#ownProperty(raw, key);
    if (typeof key === 'string') this.observable.track(key);
    if (!own) return this.getInherited(raw, key, proxy);
    if (own.get) return own.get.call(proxy);
    // An arrow-function field has the raw instance as `this`, so its writes would bypass this proxy.
    if (typeof own.value === 'function' && isClassInstance(raw)) {
      observeInPlace(this.observable);
      absorbSoon(this.observable);
    }
    // The language makes a proxy return a read-only property's real value. Non-enumerable ones are not shared.
    return own.writable && own.enumerable ? this.observable.expose(own.value, key) : own.value;
  }

  set(raw: object, key: string | symbol, value: unknown, proxy: object): boolean {
    const own = this.#ownProperty(raw, key);
    const property = own ?? inheritedProperty(raw, key);
    if (property?.set) forProxy(this.observable, property.set).call(proxy, value);
    else if (property ? !property.writable : !Object.isExtensible(raw)) return false;
    // An object that merely inherits from the proxy gets a property of its own.
    else if (proxy !== this.observable.view) return Reflect.set({}, key, value, proxy);
    else if (typeof key === 'symbol' || own?.enumerable === false) return Reflect.set(raw, key, value);
    else this.write(key, value);
    return true;
  }

  defineProperty(raw: object, key: string | symbol, property: PropertyDescriptor): boolean {
    const before = this.#ownProperty(raw, key);
    const isData = typeof key === 'string' && 'value' in property && (property.enumerable ?? before?.enumerable);
    if (!isData || !(before ? before.writable : Object.isExtensible(raw))) {
      return this.#define(raw, key, property);
    }
    this.write(key, property.value);
    return this.#define(raw, key, { ...property, value: this.#ownProperty(raw, key)?.value });
  }

  deleteProperty(raw: object, key: string | symbol): boolean {
    if (typeof key === 'symbol' || Reflect.getOwnPropertyDescriptor(raw, key)?.configurable === false) {
      return Reflect.deleteProperty(raw, key);
    }
    this.write(key, ABSENT);
    return true;
  }

  has(raw: object, key: string | symbol): boolean {
    this.observable.track(key);
    return key in raw;
  }

  ownKeys(raw: object): (string | symbol)[] {
    this.observable.track(KEYS);
    return Reflect.ownKeys(raw);
  }

  getOwnPropertyDescriptor(raw: object, key: string | symbol): PropertyDescriptor | undefined {
    // Object.keys calls this trap for every key. Tracking the key here would subscribe its caller to all the values.
    this.observable.track(KEYS);
    this.observable.noteRead(key);
    const own = this.#ownProperty(raw, key);
    return own?.writable && own.enumerable ? { ...own, value: this.observable.expose(own.value, key) } : own;
  }

  getPrototypeOf(raw: object): object | null {
    // Hide the interceptor, unless the object is frozen: the language then makes a proxy return the real prototype.
    return Object.isExtensible(raw) ? prototypeOf(raw) : Object.getPrototypeOf(raw);
  }

  preventExtensions(raw: object): boolean {
    if (!this.observable.sharing) {
      Reflect.setPrototypeOf(raw, prototypeOf(raw));
      return Reflect.preventExtensions(raw);
    }
    throw new BusinessError(
      ErrorCode.UnsupportedValue,
      'A shared object cannot be frozen or sealed, since other contexts may change it. Freeze a copy instead.',
    );
  }

  protected getInherited(raw: object, key: string | symbol, proxy: object): unknown {
    const { get, value } = inheritedProperty(raw, key) ?? {};
    if (get) return forProxy(this.observable, get).call(proxy);
    const isMethod = typeof value === 'function' && key !== 'constructor';
    return isMethod ? forProxy(this.observable, value) : Reflect.get(raw, key, proxy);
  }

  /** Sets a field, or removes it with ABSENT. */
  protected write(key: string, value: unknown): void {
    this.observable.put(key, value);
    finishWrite();
  }

  #ownProperty(raw: object, key: string | symbol): PropertyDescriptor | undefined {
    const { fields } = this.observable;
    return fields ? fields.describe(key) : Reflect.getOwnPropertyDescriptor(raw, key);
  }

  #define(raw: object, key: string | symbol, property: PropertyDescriptor): boolean {
    return this.observable.fields?.define(key, property) ?? Reflect.defineProperty(raw, key, property);
  }
}
