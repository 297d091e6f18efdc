/**
 * `this.#field`, and `super.get()` in a Map, throw when `this` is a proxy. A method that uses them runs on the raw
 * object instead. Its reads and writes then go unseen, so it is taken to read everything, and what it wrote is found
 * afterwards by comparing.
 */

import { isTracking } from '../reactivity/signal.ts';
import { finishWrite } from '../reactivity/write-end.ts';
import { difference } from '../values/arrays.ts';
import { contentsOf } from '../values/kinds.ts';
import type { Observable } from './observable.ts';
import { ANYTHING, observableOf, observedPrototypes, prototypesOf, targetOf, V1_NOTICE } from './registry.ts';

type Method = (this: unknown, ...args: unknown[]) => unknown;

// Nothing but a method's source shows what it needs.
const PRIVATE_NAME = /[\w$)\]]\??\.#[\w$]/;
const SUPER_CALL = /\bsuper\./;

const forProxies = new WeakMap<Method, Method>();

/** A method, getter or setter that `observable` inherits, in a form that can be called on its proxy. */
export function forProxy(observable: Observable, method: Method): Method {
  let usable = forProxies.get(method);
  if (!usable) {
    usable = needsRawThis(observable, method) ? onRaw(method) : method;
    forProxies.set(method, usable);
  }
  return usable;
}

/** Whether an object has state that a copy of it would lack. */
export function hasPrivateFields(raw: object): boolean {
  const ownClasses = prototypesOf(raw).filter(
    (prototype) => prototype !== Object.prototype && prototype !== Array.prototype,
  );
  return ownClasses.flatMap(methodsOf).some((method) => PRIVATE_NAME.test(Function.prototype.toString.call(method)));
}

function methodsOf(prototype: object): unknown[] {
  return Object.values(Object.getOwnPropertyDescriptors(prototype))
    .flatMap(({ value, get, set }) => [value, get, set])
    .filter((member) => typeof member === 'function');
}

function needsRawThis({ raw, kind }: Observable, method: Method): boolean {
  const source = Function.prototype.toString.call(method);
  if (kind !== 'object' && kind !== 'array' && SUPER_CALL.test(source)) return true;
  if (!PRIVATE_NAME.test(source)) return false;
  // Below an @Observed class, constructors already have the proxy as `this`, so private fields land on the proxy.
  const chain = prototypesOf(raw);
  const owner = chain.findIndex((prototype) => methodsOf(prototype).includes(method));
  return owner >= chain.findLastIndex((prototype) => observedPrototypes.has(prototype));
}

function onRaw(method: Method): Method {
  return function (...args) {
    const observable = observableOf(this);
    if (!observable) return method.apply(this, args);
    const { raw, kind } = observable;
    const before = observable.audience ? contentsOf(raw, kind) : undefined;
    // The method may read the private fields of another instance too.
    const peers = args.map((arg) => (arg instanceof raw.constructor ? targetOf(arg) : arg));
    if (isTracking()) trackAllUnder(observable);
    try {
      const result = method.apply(raw, peers);
      return result === raw || observableOf(result)?.sharing ? observableOf(result)?.view : result;
    } finally {
      observable.sharing?.recheck(observable);
      if (before && difference(before, contentsOf(raw, kind))) {
        observable.changedSomehow();
        observable.audience?.changed(V1_NOTICE, false);
        finishWrite();
      }
    }
  };
}

/** Counts as reading everything under `root`, for code that reads raw objects. */
export function trackAllUnder(root: Observable): void {
  const reached = new Set([root]);
  for (const observable of reached) {
    observable.track(ANYTHING);
    for (const item of contentsOf(observable.raw, observable.kind)) {
      const child = observableOf(item);
      if (child) reached.add(child);
    }
  }
}
