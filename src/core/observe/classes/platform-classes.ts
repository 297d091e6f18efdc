/** Tells the platform's classes, such as URL, EventTarget or Intl.Collator, from the app's. */

import { tagOf } from '../../base/bytes.ts';

/** A platform prototype's `Symbol.toStringTag` is the path of its class from the global object, as in 'Intl.Locale'. */
export function isPlatformPrototype(prototype: object): boolean {
  const tag: unknown = Reflect.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  if (typeof tag !== 'string') return false;
  const type = tag.split('.').reduce<unknown>((scope, name) => Reflect.get(Object(scope), name), globalThis);
  return typeof type === 'function' && type.prototype === prototype;
}

/** The name of the nearest platform class in the chain that starts at `prototype`. */
export function platformClassOf(prototype: object | null): string | undefined {
  for (let each = prototype; each && each !== Object.prototype; each = Object.getPrototypeOf(each)) {
    if (isPlatformPrototype(each)) return tagOf(each);
  }
  return undefined;
}
