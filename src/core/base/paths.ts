import { isObject } from './identity.ts';
import type { Kind } from './kinds.ts';

const MAX_SHOWN_LENGTH = 1024;

/** The text for one step of a path in an error message, such as `.name`, `[3]` or `.get("id")`. */
export function pathStep(kind: Kind, key: unknown): string {
  if (kind === 'array') return `[${key}]`;
  if (kind === 'set') return '.<member>';
  if (isObject(key) || typeof key === 'symbol') return '.<entry>';
  const literal = typeof key === 'string' ? JSON.stringify(shortened(key)) : String(key);
  if (kind === 'map') return `.get(${literal})`;
  return /^[\p{L}_$][\p{L}\d_$]*$/u.test(shortened(String(key))) ? `.${key}` : `[${literal}]`;
}

/** The step to whatever is at `index` of an object's contents. */
export function stepInto(kind: Kind, contents: readonly unknown[], index: number): string {
  return pathStep(kind, kind === 'array' ? index : contents[index - (index % 2)]);
}

export function keyPath(store: string, key: string): string {
  return `${store}[${JSON.stringify(shortened(key))}]`;
}

/** Keeps a huge key, which may be the very cause of the error, from filling the message. */
function shortened(key: string): string {
  return key.length > MAX_SHOWN_LENGTH ? `${key.slice(0, 80)}...` : key;
}
