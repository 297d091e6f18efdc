/**
 * Observes an instance in place, because its own code bypasses its proxy: an arrow-function field, or a method that
 * needs hidden state. Such code may keep the raw `this` for later, so the instance's fields become accessors that track
 * reads and send writes as the proxy does.
 */

import { ABSENT, isObject } from '../../base/identity.ts';
import { isTracking } from '../../signals/signal.ts';
import { finishWrite } from '../../signals/write-end.ts';
import { hasHiddenState } from '../classes/hidden-state.ts';
import { inherits, interceptors, prototypeOf } from '../classes/prototypes.ts';
import { FieldStore } from '../field-store.ts';
import type { Observable } from '../observable.ts';
import { observableBehind, observableOf } from '../registry.ts';
import { trackAllUnder } from '../track-all.ts';

const interceptorsByPrototype = new WeakMap<object, object>();

/** Starts observing the instance itself, unless that is impossible or done already. */
export function observeInPlace(observable: Observable): void {
  const { raw, kind } = observable;
  if (observable.instance || !Object.isExtensible(raw)) return;
  interceptMissing(raw);
  if (kind !== 'object') return;
  observable.fields ??= new FieldStore(raw, {
    get(name, value) {
      observable.track(name);
      expectUseOf(observable, value);
      return asPeer(value, prototypeOf(raw));
    },
    set: (name, value) => assignInPlace(observable, name, value),
  });
}

/**
 * Unwraps `value` if it is an instance of the same class, since a method may read `other.#field`, which a proxy lacks.
 */
export function asPeer(value: unknown, prototype: object | null | undefined): unknown {
  const peer = prototype && isObject(value) && inherits(value, prototype) && observableBehind(value);
  if (!peer) return value;
  observeInPlace(peer);
  return peer.target;
}

/** The instance's own code assigns a field. The same code may delete another, which no accessor sees. */
export function assignInPlace(observable: Observable, name: string, value: unknown): void {
  absorbSoon(observable);
  const { isV1 } = observable;
  // Without hidden state the writer is an arrow function. A device does not notify V1 subscribers of such a write.
  observable.isV1 &&= hasHiddenState(observable.raw);
  try {
    observable.put(name, value);
  } finally {
    observable.isV1 = isV1;
  }
  finishWrite();
}

/** A deletion shows in the number of fields, and is absorbed at once. The slower search for the rest can wait. */
export function absorbAfterCall(observable: Observable, fields: FieldStore): void {
  if (Object.keys(observable.raw).length === fields.size) absorbSoon(observable);
  else absorb(observable, fields);
}

/** Absorbs in a microtask, for code that is running now and whose return cannot be intercepted. */
export function absorbSoon(observable: Observable): void {
  const { fields } = observable;
  if (!fields || fields.isAbsorbDue) return;
  fields.isAbsorbDue = true;
  Promise.resolve().then(() => {
    fields.isAbsorbDue = false;
    absorb(observable, fields);
  });
}

/** Finds and announces the writes that no accessor sees: the `delete` operator and `Object.defineProperty`. */
function absorb(observable: Observable, fields: FieldStore): void {
  const deleted = fields.deletedFields();
  for (const name of deleted) observable.put(name, ABSENT);
  const wasRedefined = fields.adoptRedefined();
  if (wasRedefined) observable.changedUnseen();
  if (deleted.length || wasRedefined) finishWrite();
}

/**
 * The instance's own code gets a nested object unwrapped, since it may compare that object with one in a private field.
 * No proxy then sees its use. So all of it counts as read, and it is checked for writes at the end of the run.
 */
function expectUseOf(owner: Observable, value: unknown): void {
  const nested = observableOf(value);
  if (!nested || value === nested.view) return;
  if (isTracking()) trackAllUnder(nested);
  owner.sharing?.recheck(nested);
}

/**
 * No accessor sees a field that an instance lacks, or the methods of a collection. Those lookups go on to the
 * prototype, so an empty proxy is put in the chain, between the instance and its class, to catch them.
 */
function interceptMissing(raw: object): void {
  const prototype: object | null = Object.getPrototypeOf(raw);
  if (!prototype || interceptors.has(prototype)) return;
  const interceptor = interceptorsByPrototype.get(prototype) ?? new Proxy(Object.create(prototype), interceptorHandler);
  interceptorsByPrototype.set(prototype, interceptor);
  interceptors.add(interceptor);
  Reflect.setPrototypeOf(raw, interceptor);
}

/** Undefined if the lookup came through the object's proxy, which has tracked it already. */
function observableOfRaw(receiver: object): Observable | undefined {
  const observable = observableOf(receiver);
  return observable?.raw === receiver ? observable : undefined;
}

const interceptorHandler: ProxyHandler<object> = {
  get(inherited, key, receiver) {
    const value: unknown = Reflect.get(inherited, key, receiver);
    const observable = observableOfRaw(receiver);
    if (!observable) return value;
    if (typeof key === 'string' && !(key in inherited)) observable.track(key);
    if (observable.kind === 'object' || typeof value !== 'function' || key === 'constructor') return value;
    return Reflect.get(observable.view, key).bind(observable.view);
  },

  set(inherited, key, value, receiver) {
    const observable = observableOfRaw(receiver);
    const isNewField = typeof key === 'string' && !(key in inherited) && Object.isExtensible(receiver);
    if (!observable?.fields || !isNewField) return Reflect.set(inherited, key, value, receiver);
    assignInPlace(observable, key, value);
    return true;
  },
};
