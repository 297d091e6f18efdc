import { bytesDiffer, bytesOf } from '../core/base/bytes.ts';
import { isObject } from '../core/base/identity.ts';
import { contentsOf, kindOf } from '../core/observe/access.ts';
import { isSame, rawOf } from '../core/observe/registry.ts';

/** Whether two values hold equal data at every depth. Functions are no data, so any two count as equal. */
export function haveSameData(first: unknown, second: unknown): boolean {
  const partners = new Map<object, object>();
  const pairs = [[first, second]];
  for (const pair of pairs) {
    const [a, b] = pair.map(rawOf);
    if (isSame(a, b)) continue;
    if (!isObject(a) || !isObject(b) || (partners.get(a) ?? b) !== b) return false;
    if (partners.has(a)) continue;
    partners.set(a, b);
    const kind = kindOf(a);
    if (!kind || kind !== kindOf(b) || bytesDiffer(a, b)) return false;
    if (kind === 'opaque' && !bytesOf(a)) return false;
    const [left, right] = [contentsOf(a, kind), contentsOf(b, kind)];
    if (left.length !== right.length) return false;
    for (const [index, item] of left.entries()) pairs.push([item, right[index]]);
  }
  return true;
}
