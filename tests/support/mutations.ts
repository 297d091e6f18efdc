/** Arbitrary values, and small damage to valid ones. */

import fc from 'fast-check';
import { KINDS } from '../../src/core/base/kinds.ts';
import { Graph } from '../../src/core/graph/graph.ts';

export const anything = fc.anything({
  maxDepth: 3,
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withSparseArray: true,
  withTypedArray: true,
});

const NUMBERS = [-1, -0, 0.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 32, 8e15 - 1, Number.MAX_SAFE_INTEGER];
const NAMES = ['', ' ', '§', '§§', '§unknown', '__proto__', 'constructor', 'toString', 'length', 'value', 'time'];

/** What a check of types alone would let through. */
const plausible = fc.oneof(
  fc.nat(22),
  fc.constantFrom(...NUMBERS, undefined, null, true, 1n),
  fc.constantFrom(...NAMES),
  fc.constantFrom(...KINDS),
  fc.constantFrom(...Array.from(new Graph().roots, ({ id }) => id)),
);

const isAlike = (a, b) => typeof a === typeof b && (typeof a !== 'string' || (a[0] === '§') === (b[0] === '§'));

/** Each changes `holder[key]`. `choose` picks one of the parts of the valid data that pass its test. */
const EDITS = {
  replace: (holder, key, value) => Reflect.set(holder, key, value),
  borrow: (holder, key, _, choose) => Reflect.set(holder, key, structuredClone(choose(() => true))),
  confuse: (holder, key, _, choose) => {
    const alike = choose((part) => isAlike(part, holder[key]));
    holder[key] = structuredClone(alike);
  },
  nudge: (holder, key, value) => {
    if (typeof holder[key] === 'number') holder[key] += value ? 1 : -1;
    else if (typeof holder[key] === 'string') holder[key] = value ? holder[key].slice(0, -1) : `§${holder[key]}`;
  },
  hole: (holder, key) => delete holder[key],
  remove: (holder, key) => Array.isArray(holder) && holder.splice(key, 1),
  repeat: (holder, key) => Array.isArray(holder) && holder.splice(key, 0, holder[key]),
  cut: (holder, key) => Array.isArray(holder) && holder.splice(key),
  cycle: (holder, key) => Reflect.set(holder, key, holder),
  stretch: (holder, key) => Reflect.set(holder, key, new Array(2 ** 32 - 1)),
  // Everywhere at once, so that the data stays consistent with itself.
  rename: (holder, key, value, choose, places) => {
    const old = holder[key];
    const name = isAlike(value, old) ? value : choose((part) => isAlike(part, old));
    for (const [each, at] of places) if (typeof old === 'string' && each[at] === old) each[at] = name;
  },
};

const index = fc.noBias(fc.nat(9999));

export const mutation = fc.array(
  fc.record({
    edit: fc.noBias(fc.constantFrom(...Object.keys(EDITS), 'replace', 'replace', 'confuse', 'confuse', 'rename')),
    at: index,
    from: index,
    value: fc.oneof({ arbitrary: plausible, weight: 4 }, { arbitrary: anything, weight: 1 }),
  }),
  { minLength: 1, maxLength: 3 },
);

function placesIn(root: object) {
  const holders = new Set([root]);
  const places = [];
  for (const holder of holders) {
    for (const [key, part] of Object.entries(holder)) {
      places.push([holder, key]);
      if (Array.isArray(part) || part?.constructor === Object) holders.add(part);
    }
  }
  return places;
}

/** A damaged copy of `valid`. Parts of `donor` may end up in it. */
export function mutate(valid: unknown, edits, donor: unknown = valid) {
  const box = [structuredClone(valid)];
  const parts = placesIn([donor]).map(([holder, key]) => holder[key]);
  for (const { edit, at, from, value } of edits) {
    const places = placesIn(box);
    const choose = (test) => parts.filter(test).find((_, n, passed) => n === from % passed.length);
    const [holder, key] = places[at % places.length] ?? [box, 0];
    // Splicing a stretched array would keep the test itself busy.
    if (!(holder.length > 1e6)) EDITS[edit](holder, key, structuredClone(value), choose, places);
  }
  return box[0];
}
