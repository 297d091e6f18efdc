/** Walks prototype chains as the app made them, without the links that this library inserts. */

/**
 * By prototype, the original of each class that a decorator has replaced with a proxy. Only the original has source.
 */
export const decoratedClasses = new WeakMap<object, object>();
/** The proxies that `views/in-place.ts` inserts between an instance and its prototype. */
export const interceptors = new WeakSet<object>();

/** The prototype that the app gave the object. */
export function prototypeOf(raw: object): object | null {
  const prototype = Object.getPrototypeOf(raw);
  return interceptors.has(prototype) ? Object.getPrototypeOf(prototype) : prototype;
}

export function prototypesOf(raw: object): object[] {
  const chain: object[] = [];
  for (let next = prototypeOf(raw); next; next = Object.getPrototypeOf(next)) chain.push(next);
  return chain;
}

export function inherits(object: object, prototype: object | null): boolean {
  return prototype === null || Object.prototype.isPrototypeOf.call(prototype, object);
}

export function inheritedProperty(raw: object, key: string | symbol): PropertyDescriptor | undefined {
  if (key === '__proto__') return undefined;
  for (let owner = Object.getPrototypeOf(raw); owner; owner = Object.getPrototypeOf(owner)) {
    const property = Reflect.getOwnPropertyDescriptor(owner, key);
    if (property) return property;
  }
  return undefined;
}
