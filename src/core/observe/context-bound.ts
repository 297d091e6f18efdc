/** Objects that mean nothing outside their own context, such as an ability's `context` or a NavPathStack. */

const bound = new WeakSet<object>();

/** Marks an object so that, like a function, it is never proxied, copied or sent. */
export function keepInContext<T extends object>(object: T): T {
  bound.add(object);
  return object;
}

export function isContextBound(value: unknown): boolean {
  return typeof value === 'object' && bound.has(value as object);
}
