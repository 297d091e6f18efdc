import { snapshotOf } from '../../base/bytes.ts';
import { isObject } from '../../base/identity.ts';
import type { Kind } from '../../base/kinds.ts';
import { blank, canProxy, contentsOf, fill, kindOf } from '../access.ts';
import { prototypeOf } from '../classes/prototypes.ts';
import { isV2Instance } from '../classes/traced-classes.ts';
import { isObservedClass } from '../classes/v1-classes.ts';
import { fillObserved, setClass } from '../late-classes.ts';
import { observableOf, rawOf, targetOf } from '../registry.ts';
import { observe } from './factory.ts';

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
  const filling: [copy: object, kind: Kind, contents: unknown[]][] = [];
  for (const [source, copy, kind] of unfilled) {
    const isMapKey = (index: number): boolean => kind === 'map' && index % 2 === 0;
    const expose = (key: unknown): unknown => observableOf(source)?.expose(key) ?? key;
    const contents = contentsOf(source, kind).map((item, index) => (isMapKey(index) ? expose(item) : copyOf(item)));
    filling.push([copy, kind, contents]);
    if (kind !== 'object') copyExtraFields(source, copy, copyOf);
  }
  const maps = filling.filter(([copy, kind, contents]) => kind === 'map' && acceptOtherForms(copy, contents, copies));
  const views = new Map<unknown, object>(maps.map(([copy]) => [copy, observe(copy, 'map').view]));
  for (const [copy, kind, contents] of filling) {
    fillObserved(copy, kind, views.size ? contents.map((item) => views.get(item) ?? item) : contents);
  }
  return result;
}

/**
 * Lets the copy of a Map find an object key given as the raw object, its proxy, or the copy made of it elsewhere in the
 * value. Returns whether any key has such other forms. The Map then needs a proxy, which does that lookup.
 */
function acceptOtherForms(map: object, contents: unknown[], copies: Map<object, object>): boolean {
  const keys = contents.filter((item, index) => index % 2 === 0 && isObject(item)) as object[];
  const copied = keys.filter((key) => (copies.get(rawOf(key)) ?? key) !== key);
  if (copied.length)
    observe(map, 'map').keysByCopy = new Map(copied.map((key) => [targetOf(copies.get(rawOf(key))), key]));
  return copied.length > 0 || keys.some((key) => observableOf(key) && !observableOf(key)?.instance);
}

/** A subclass of Array, Map, Set or Date may have fields of its own. */
function copyExtraFields(source: object, copy: object, copyOf: (value: unknown) => unknown): void {
  if (Object.getPrototypeOf(Object.getPrototypeOf(source)) === Object.prototype) return;
  const names = Object.keys(source).filter((name) => !Array.isArray(source) || String(Number(name) >>> 0) !== name);
  fill(
    copy,
    'object',
    names.flatMap((name) => [name, copyOf(Reflect.get(source, name))]),
  );
}
