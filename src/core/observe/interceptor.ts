/**
 * No accessor sees a field that an instance lacks, or the methods of a collection. Those lookups go on to the
 * prototype, so an empty proxy is put in the chain, between the instance and its class, to catch them.
 */

import type { Observable } from './observable.ts';
import { interceptors, observableOf } from './registry.ts';

const byPrototype = new WeakMap<object, object>();

export function interceptMissing(raw: object): void {
  const prototype: object | null = Object.getPrototypeOf(raw);
  if (!prototype || interceptors.has(prototype)) return;
  const interceptor = byPrototype.get(prototype) ?? new Proxy(Object.create(prototype), handler);
  byPrototype.set(prototype, interceptor);
  interceptors.add(interceptor);
  Reflect.setPrototypeOf(raw, interceptor);
}

/** Undefined for a lookup that came through the proxy, which has seen it already. */
function observableOfRaw(receiver: object): Observable | undefined {
  const observable = observableOf(receiver);
  return observable?.raw === receiver ? observable : undefined;
}

const handler: ProxyHandler<object> = {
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
    observable.fields.assign(key, value);
    return true;
  },
};
