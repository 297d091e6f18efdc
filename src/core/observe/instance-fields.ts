/**
 * Observes an instance whose own code gets round its proxy: an arrow-function field, or a method that needs hidden
 * state. Such code may keep `this` for later, so the instance's fields become accessors that do what the proxy does.
 */

import { ABSENT, isObject } from '../base/identity.ts';
import { isTracking } from '../signals/signal.ts';
import { finishWrite } from '../signals/write-end.ts';
import { type FieldStore, setFieldStore } from './access.ts';
import { hasHiddenState } from './hidden-state.ts';
import { interceptMissing } from './interceptor.ts';
import type { Observable } from './observable.ts';
import { isCopyOf, observableBehind } from './receivers.ts';
import { inherits, observableOf, prototypeOf } from './registry.ts';
import { trackAllUnder } from './track-all.ts';

const PLAIN = { writable: true, enumerable: true, configurable: true };

/** Starts observing the instance itself, unless that is impossible or done already. */
export function observeInPlace(observable: Observable): InstanceFields | undefined {
  const { raw, kind } = observable;
  if (!observable.instance && Object.isExtensible(raw)) {
    interceptMissing(raw);
    if (kind === 'object') observable.fields ??= new InstanceFields(observable);
  }
  return observable.fields;
}

/** A method may use the hidden state of any instance of its class, so it is given those without their proxies. */
export function asPeer(value: unknown, prototype: object | null | undefined): unknown {
  const peer = prototype && isObject(value) && inherits(value, prototype) && observableBehind(value);
  if (!peer) return value;
  observeInPlace(peer);
  return peer.target;
}

export class InstanceFields implements FieldStore {
  readonly #observable: Observable;
  readonly #raw: object;
  readonly #fields = new Map<string | symbol, { value: unknown; get(): unknown }>();
  #isAbsorbDue = false;

  constructor(observable: Observable) {
    this.#observable = observable;
    this.#raw = observable.raw;
    for (const name of Object.keys(this.#raw)) this.#addAccessor(name);
    setFieldStore(this.#raw, this);
  }

  /** The field as it would be with no accessor. */
  describe(name: string | symbol): PropertyDescriptor | undefined {
    const property = Reflect.getOwnPropertyDescriptor(this.#raw, name);
    const field = this.#fields.get(name);
    return field && property?.get === field.get && property.configurable ? { value: field.value, ...PLAIN } : property;
  }

  read(name: string): unknown {
    const field = this.#fields.get(name);
    if (field) return field.value;
    return Object.hasOwn(this.#raw, name) ? Reflect.get(this.#raw, name) : ABSENT;
  }

  write(name: string, value: unknown): void {
    const field = this.#fields.get(name);
    if (value === ABSENT) {
      if (Reflect.deleteProperty(this.#raw, name)) this.#fields.delete(name);
    } else if (!Object.hasOwn(this.#raw, name)) {
      this.define(name, { value, ...PLAIN });
    } else if (field) {
      field.value = value;
    } else {
      Reflect.set(this.#raw, name, value);
    }
  }

  /** The app assigns a field, and may have deleted another unseen. */
  assign(name: string, value: unknown): void {
    this.absorbSoon();
    const observable = this.#observable;
    const { isV1 } = observable;
    // Without hidden state the writer is an arrow function, of which a device tells no V1 subscriber.
    observable.isV1 &&= hasHiddenState(this.#raw);
    try {
      observable.put(name, value);
    } finally {
      observable.isV1 = isV1;
    }
    finishWrite();
  }

  /** Does to the field what `Reflect.defineProperty` would if it had no accessor. */
  define(name: string | symbol, property: PropertyDescriptor): boolean {
    const before = this.describe(name);
    if (before) Reflect.defineProperty(this.#raw, name, before);
    const isDefined = Reflect.defineProperty(this.#raw, name, property);
    if (before?.configurable !== false) this.#addAccessor(name);
    return isDefined;
  }

  /** Takes in a deletion at once. Anything rarer can wait, since finding it takes longer. */
  afterCall(): void {
    if (Object.keys(this.#raw).length === this.#fields.size) this.absorbSoon();
    else this.#absorb();
  }

  /** Takes in what no accessor sees: the `delete` operator and `Object.defineProperty`. */
  #absorb(): void {
    let [wasDeleted, wasRedefined] = [false, false];
    for (const name of new Set([...this.#fields.keys(), ...Object.keys(this.#raw)])) {
      const property = Reflect.getOwnPropertyDescriptor(this.#raw, name);
      const field = this.#fields.get(name);
      if (!property) {
        this.#observable.put(name, ABSENT);
        wasDeleted = true;
      } else if (field ? property.get !== field.get : isPlain(property)) {
        this.#addAccessor(name);
        wasRedefined = true;
      }
    }
    if (wasRedefined) this.#observable.changedUnseen();
    if (wasDeleted || wasRedefined) finishWrite();
  }

  /** For code that is running now, and whose end cannot be seen. */
  absorbSoon(): void {
    if (this.#isAbsorbDue) return;
    this.#isAbsorbDue = true;
    Promise.resolve().then(() => {
      this.#isAbsorbDue = false;
      this.#absorb();
    });
  }

  /** Leaves alone a field that is read-only, or an accessor of the app's. */
  #addAccessor(name: string | symbol): void {
    this.#fields.delete(name);
    const property = Reflect.getOwnPropertyDescriptor(this.#raw, name);
    if (typeof name === 'symbol' || !property || !isPlain(property)) return;
    const observable = this.#observable;
    const field = {
      value: property.value,
      get(): unknown {
        observable.track(name);
        expectUseOf(observable, field.value);
        return asPeer(field.value, prototypeOf(observable.raw));
      },
    };
    function set(this: object, value: unknown): void {
      if (isCopyOf(this, observable.raw)) Object.defineProperty(this, name, { value, ...PLAIN });
      else observable.fields?.assign(name as string, value);
    }
    this.#fields.set(name, field);
    Reflect.defineProperty(this.#raw, name, { get: field.get, set });
  }
}

/**
 * The instance's own code gets a nested object as it is, since it may compare that with one in a private field. No proxy
 * then sees what is done to it, so it counts as read whole, and is compared with the shared state when the run ends.
 */
function expectUseOf(owner: Observable, value: unknown): void {
  const nested = observableOf(value);
  if (!nested || value === nested.view) return;
  if (isTracking()) trackAllUnder(nested);
  owner.sharing?.recheck(nested);
}

function isPlain({ writable, enumerable, configurable }: PropertyDescriptor): boolean {
  return Boolean(writable && enumerable && configurable);
}
