/**
 * In a browser each context, and each start, has its own copy of a module. Here all share one, so a constant such as
 * `DEFAULTS` could end up in two replicas at once. The second gets a copy of it as it was when the first stored it.
 */

import { MAX_ITEMS } from '../core/base/limits.ts';
import type { Context } from '../core/binding/context.ts';
import { blank, canProxy, contentsOf, kindOf } from '../core/observe/access.ts';
import { prototypeOf } from '../core/observe/classes/prototypes.ts';
import { tracedClassOf } from '../core/observe/classes/traced-classes.ts';
import { isObservedClass } from '../core/observe/classes/v1-classes.ts';
import { fillObserved, setClass } from '../core/observe/late-classes.ts';
import type { Observable } from '../core/observe/observable.ts';
import { observableOf, rawOf } from '../core/observe/registry.ts';
import { deepCopy } from '../core/observe/views/deep-copy.ts';
import { observe } from '../core/observe/views/factory.ts';

/** By raw object. The run is known by its source of ids, which unlike its app keeps nothing else alive. */
const firstStored = new WeakMap<object, { run: unknown; contents: unknown[] }>();

export function standInsFor({ encoder }: Context, run: unknown): (value: object) => object | undefined {
  const made = new WeakMap<object, object>();
  return (value) => {
    const [observable, raw] = [observableOf(value), rawOf(value)];
    if (!observable?.sharing) {
      const kind = observable?.kind ?? kindOf(raw);
      observable?.absorbFields();
      // The caller is about to refuse an array that is this long, and can name its place.
      if (Array.isArray(raw) && raw.length > MAX_ITEMS) return undefined;
      if (kind && canProxy(kind)) firstStored.set(raw, { run, contents: contentsOf(raw, kind) });
      return undefined;
    }
    if (observable.sharing === encoder) return undefined;
    const first = firstStored.get(raw);
    // It has been read from another context's store, and is passed on as a message would pass it.
    if (!first || (first.run === run && value !== raw)) return deepCopy(value) as object;
    if (!made.has(raw)) made.set(raw, rebuild(observable, first.contents));
    return made.get(raw);
  };
}

function rebuild({ raw, kind, className }: Observable, contents: unknown[]): object {
  const copy = observe(blank(kind, prototypeOf(raw)), kind);
  setClass(copy, className);
  fillObserved(copy.target, kind, contents);
  tracedClassOf(copy.raw).start?.(copy.view);
  return isObservedClass(raw) ? copy.view : copy.target;
}
