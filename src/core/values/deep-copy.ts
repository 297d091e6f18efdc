import { setClass } from '../observed/late-classes.ts';
import { observe } from '../observed/observable.ts';
import { isObservedClass, observableOf, prototypeOf, rawOf } from '../observed/registry.ts';
import { isV2Instance } from '../observed/traced-classes.ts';
import { snapshotOf } from './bytes.ts';
import { isObject } from './identity.ts';
import { blank, canProxy, contentsOf, fill, kindOf } from './kinds.ts';
import { fillObserved } from './materialize.ts';
import type { Kind } from './wire.ts';

/** The private copy that a prop holds. Prototypes are kept; Map keys, functions and platform objects are shared. */
export function deepCopy(root: unknown): unknown {
  if (!isObject(root)) return root;
  const copies = new Map<object, object>();
  const unfilled: [source: object, copy: object, kind: Kind][] = [];

  function copyOf(value: unknown): unknown {
    if (!isObject(value)) return value;
    observableOf(value)?.absorbFields();
    const raw = rawOf(value);
    const known = copies.get(raw);
    if (known) return known;
    const kind = kindOf(raw);
    let copy = kind === 'opaque' ? snapshotOf(raw) : value;
    if (kind && canProxy(kind)) {
      copy = blank(kind, prototypeOf(raw));
      unfilled.push([raw, copy, kind]);
      const className = observableOf(raw)?.className ?? '';
      if (className || isV2Instance(raw)) setClass(observe(copy, kind), className);
      if (isObservedClass(raw)) copy = observe(copy, kind).view;
    }
    copies.set(raw, copy);
    return copy;
  }

  const result = copyOf(root);
  for (const [source, copy, kind] of unfilled) {
    const isMapKey = (index: number): boolean => kind === 'map' && index % 2 === 0;
    const expose = (key: unknown): unknown => observableOf(source)?.expose(key) ?? key;
    const contents = contentsOf(source, kind).map((item, index) => (isMapKey(index) ? expose(item) : copyOf(item)));
    fillObserved(copy, kind, contents);
    if (kind !== 'object') copyExtraFields(source, copy, copyOf);
  }
  return result;
}

/** A subclass of Array, Map, Set or Date may have fields of its own. */
function copyExtraFields(source: object, copy: object, copyOf: (value: unknown) => unknown): void {
  if (Object.getPrototypeOf(Object.getPrototypeOf(source)) === Object.prototype) return;
  const names = Object.keys(source).filter((name) => !Object.hasOwn(copy, name));
  fill(
    copy,
    'object',
    names.flatMap((name) => [name, copyOf(Reflect.get(source, name))]),
  );
}
