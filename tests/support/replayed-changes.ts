/** Keeps a plain copy of a value up to date by `watchChanges` alone. */

import { watchChanges } from 'arkstage';
// Reading through proxies would be ten times slower, since the test kit notes each read.
import { identityOf } from '../../src/core/observe/registry.ts';

const isObject = (value) => typeof value === 'object' && value !== null;

/** A tree in which a shared object is repeated, and a reference that closes a cycle is cut. Keys stay the live ones. */
function unfold(view, above: unknown[]) {
  const value = identityOf(view);
  if (!isObject(value)) return value;
  if (above.includes(value)) return `${above.length - above.indexOf(value)} up`;
  if (value instanceof Date) return `${value.getTime()} ms`;
  if (ArrayBuffer.isView(value)) return `bytes ${value}`;
  const under = (child) => unfold(child, [...above, value]);
  if (Array.isArray(value)) return Array.from(value, under);
  const entries = value instanceof Map || value instanceof Set ? value.entries() : Object.entries(value);
  return new Map(Array.from(entries, ([key, child]) => [identityOf(key), under(child)]));
}

/** Equal text means equal trees, whatever the order of their keys. */
function print(tree, numbers: Map<object, number>) {
  if (Array.isArray(tree)) return `[${tree.map((item) => print(item, numbers))}]`;
  if (!(tree instanceof Map)) return Object.is(tree, -0) ? '-0' : `${typeof tree} ${tree}`;
  const name = (key) =>
    isObject(key) ? `#${numbers.get(key) ?? numbers.set(key, numbers.size).get(key)}` : print(key, numbers);
  return `{${Array.from(tree, ([key, child]) => `${name(key)}: ${print(child, numbers)}`).sort()}}`;
}

/** `faults` gets each change that does not fit the copy, and each call after which the copy differs from `target`. */
export function replayed(target: object) {
  let copy = unfold(target, []);
  const faults: string[] = [];
  const numbers = new Map();
  const check = () => {
    const [have, wanted] = [copy, unfold(target, [])].map((tree) => print(tree, numbers));
    if (have !== wanted) faults.push(`The copy is ${have}, and not ${wanted}`);
    return faults;
  };
  watchChanges(target, (changes) => {
    for (const { kind, before, now, ...change } of changes) {
      const path = change.path.map(identityOf);
      if (!path.length) {
        copy = unfold(target, []);
        continue;
      }
      const above = [identityOf(target)];
      let holder = copy;
      for (const step of path.slice(0, -1)) {
        const live = above.at(-1);
        const inMap = () => [...live].find(([key]) => Object.is(identityOf(key), step))[1];
        above.push(identityOf(live instanceof Map ? inMap() : live instanceof Set ? step : live[step]));
        holder = Array.isArray(holder) ? holder[step] : holder.get(step);
      }
      const key = path.at(-1);
      const old = Array.isArray(holder) ? holder[key] : holder.get(key);
      if (kind !== 'add' && !isObject(before) && !Object.is(old, before))
        faults.push(`${old} was said to be ${before}`);
      const added = kind === 'remove' ? [] : [unfold(now, above)];
      if (Array.isArray(holder)) holder.splice(key, kind === 'add' ? 0 : 1, ...added);
      else if (holder.has(key) === (kind === 'add')) faults.push(`Cannot ${kind} ${key}`);
      else if (kind === 'remove') holder.delete(key);
      else holder.set(key, added[0]);
    }
    check();
  });
  return check;
}
