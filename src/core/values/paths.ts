import { isObject } from './identity.ts';
import type { Kind } from './wire.ts';

/** How a message writes the step from an object to its entry `key`. */
export function pathStep(kind: Kind, key: unknown): string {
  if (kind === 'array') return `[${key}]`;
  if (kind === 'set') return '.<member>';
  if (isObject(key) || typeof key === 'symbol') return '.<entry>';
  const literal = typeof key === 'string' ? JSON.stringify(key) : String(key);
  if (kind === 'map') return `.get(${literal})`;
  return /^[\p{L}_$][\p{L}\d_$]*$/u.test(String(key)) ? `.${key}` : `[${literal}]`;
}

/** The step to whatever is at `index` of an object's contents. */
export function stepInto(kind: Kind, contents: readonly unknown[], index: number): string {
  return pathStep(kind, kind === 'array' ? index : contents[index - (index % 2)]);
}

export function keyPath(store: string, key: string): string {
  return `${store}[${JSON.stringify(key)}]`;
}
