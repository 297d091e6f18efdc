/**
 * In a browser each context, and each start, has its own copy of a module. Here all share one, so a constant such as
 * `DEFAULTS` could end up in two replicas at once. The second gets a copy of it as it was when the first stored it.
 */

import type { Context } from '../core/context.ts';
import { observableOf } from '../core/observed/registry.ts';
import { deepCopy } from '../core/values/deep-copy.ts';
import { blank, canProxy, contentsOf, fill, kindOf } from '../core/values/kinds.ts';

const firstContents = new WeakMap<object, unknown[]>();

export function standInsFor({ encoder }: Context): (value: object) => object | undefined {
  const made = new WeakMap<object, object>();
  return (value) => {
    const observable = observableOf(value);
    if (!observable?.sharing) {
      const kind = observable ? undefined : kindOf(value);
      if (kind && canProxy(kind)) firstContents.set(value, contentsOf(value, kind));
      return undefined;
    }
    if (observable.sharing === encoder) return undefined;
    const contents = observable.instance ? undefined : firstContents.get(value);
    // It was read from another context's store, and is passed on as a message would.
    if (!contents) return deepCopy(value) as object;
    if (!made.has(value)) {
      const copy = blank(observable.kind, Object.getPrototypeOf(value));
      fill(copy, observable.kind, contents);
      made.set(value, copy);
    }
    return made.get(value);
  };
}
