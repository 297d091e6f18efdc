import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { STORES } from '../support/stores.ts';

/** Arguments for a call. They are made anew for each side, so that the twins share no object. */
type Arguments = fc.Arbitrary<(self: object) => unknown[]>;

const primitive = fc.constantFrom<unknown>(0, 1, 2, 10, -1, 'a', '§', '§1', '', true, null, undefined, Number.NaN);
const item = fc.oneof(primitive, fc.record({ n: fc.nat(2) }, { noNullPrototype: true }), fc.tuple(fc.nat(2)));
const index = fc.constantFrom<unknown>(-9, -2, -1, 0, 1, 2, 3, 9, 1.5, '1', undefined, Number.NaN, Infinity);

const plain = (list: fc.Arbitrary<unknown[]>): Arguments => list.map((values) => () => structuredClone(values));
/** The given arguments, of which any number of the last may be left out. */
const some = (...each: fc.Arbitrary<unknown>[]) =>
  plain(fc.tuple(fc.tuple(...each), fc.nat(each.length)).map(([values, count]) => values.slice(0, count)));
const all = (...each: fc.Arbitrary<unknown>[]) => plain(fc.tuple(...each));
const always = (...values: unknown[]): Arguments => fc.constant(() => values);
const named = (names: string, args: Arguments) => Object.fromEntries(names.split(' ').map((name) => [name, args]));

/** A value that the collection holds at the time of the call, or any other. */
const member = (...rest: fc.Arbitrary<unknown>[]): Arguments =>
  fc.oneof(
    all(item, ...rest),
    fc.tuple(fc.nat(3), all(...rest)).map(([position, others]) => (self: object) => {
      const members = [...(self instanceof Map ? self.keys() : (self as unknown[]))];
      return [members[position], ...others(self)];
    }),
  );

const byText = (a: unknown, b: unknown) => JSON.stringify(a).localeCompare(JSON.stringify(b));

const arrayCalls: Record<string, Arguments> = {
  ...named('pop shift reverse toReversed keys values entries toString toLocaleString flat', always()),
  ...named('push unshift concat', some(item, item)),
  ...named('splice toSpliced', some(index, index, item, item)),
  ...named('slice at', some(index, index)),
  ...named('includes indexOf lastIndexOf', fc.oneof(member(), member(index))),
  ...named('sort toSorted', fc.oneof(always(), always(byText))),
  ...named('every some filter find findIndex findLast findLastIndex forEach', always(Boolean)),
  ...named(
    'map flatMap',
    always((value: unknown, position: number) => [position, value]),
  ),
  ...named(
    'reduce reduceRight',
    always((sum: unknown, value: unknown) => [sum, value]),
  ),
  copyWithin: some(index, index, index),
  fill: some(item, index, index),
  with: all(index, item),
  join: some(fc.constant('-')),
  // These two stay within reach of the end, so that the array has no holes.
  'assign index': fc.tuple(fc.nat(), item).map(([position, value]) => (self) => {
    return [position % ((self as unknown[]).length + 1), structuredClone(value)];
  }),
  'assign length': fc.constantFrom(0, 1, 3, -1, 0.5).map((length) => (self) => {
    return ['length', Math.min(length, (self as unknown[]).length)];
  }),
};

const collectionCalls = { ...named('clear keys values entries forEach', always()), ...named('has delete', member()) };
const mapCalls = { ...collectionCalls, get: member(), set: member(item) };
const setCalls = { ...collectionCalls, add: member() };

const methodsOf = (prototype: object) =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([name, { value }]) => typeof value === 'function' && name !== 'constructor')
    .map(([name]) => name);

const datePart = fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -40, max: 2100 }) }, fc.constant(Number.NaN));
const dateCalls = Object.fromEntries(
  methodsOf(Date.prototype).map((name) => [name, name.startsWith('set') ? some(datePart, datePart) : always()]),
);

const kinds: [string, fc.Arbitrary<object>, Record<string, Arguments>][] = [
  ['Array', fc.array(item, { maxLength: 5 }), arrayCalls],
  ['Map', fc.array(fc.tuple(item, item), { maxLength: 4 }).map((entries) => new Map(entries)), mapCalls],
  ['Set', fc.array(item, { maxLength: 4 }).map((members) => new Set(members)), setCalls],
  ['Date', fc.nat().map((seconds) => new Date(seconds * 1000)), dateCalls],
];

/** Turns a value into plain data that shows its order. */
function picture(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return { time: value.getTime() };
  if (value instanceof Map || value instanceof Set) return { size: value.size, items: [...value].map(picture) };
  if (!Array.isArray(value) && Symbol.iterator in value) return [...(value as Iterable<unknown>)].map(picture);
  const fields = Object.entries(value).map(([name, field]) => [name, picture(field)]);
  return { fields, length: Reflect.get(value, 'length') };
}

function invoke(target: object, name: string, args: unknown[]): unknown {
  if (name.startsWith('assign ')) return Reflect.set(target, args[0] as string, args[1]);
  if (name !== 'forEach') return Reflect.get(target, name).apply(target, args);
  const visits: unknown[] = [];
  (target as unknown[]).forEach((value, key, self) => {
    visits.push([value, key, self === target]);
  });
  return visits;
}

function outcome(target: object, name: string, args: unknown[]) {
  try {
    const result = invoke(target, name, args);
    return result === target ? 'itself' : { result: picture(result) };
  } catch (error) {
    return { threw: (error as Error).name };
  }
}

describe.each(STORES)('$name', ({ keep }) => {
  describe.each([
    ['at the top level', keep],
    ['nested', <T>(value: T) => keep({ inner: [value] }).inner[0]],
  ])('%s', (_, place) => {
    test.each(kinds)('a stored %s answers any run of calls as a plain one does', (_, initial, calls) => {
      const step = fc.oneof(...Object.entries(calls).map(([name, args]) => fc.tuple(fc.constant(name), args)));
      const property = fc.property(initial, fc.array(step, { maxLength: 20, size: 'max' }), (value, steps) => {
        const [stored, twin] = [place(structuredClone(value)), structuredClone(value)];
        for (const [name, args] of steps) {
          expect(outcome(stored, name, args(stored)), name).toEqual(outcome(twin, name, args(twin)));
          expect(picture(stored), `after ${name}`).toEqual(picture(twin));
        }
        expect(JSON.stringify(stored)).toBe(JSON.stringify(twin));
      });
      fc.assert(property, { seed: 1618, numRuns: 120 });
    });

    test('an object is found by the reference that was put in, and by the one that is read out', () => {
      const needle = { id: 1 };
      const [list, set, map] = [place([needle]), place(new Set([needle])), place(new Map([[needle, 'found']]))];
      for (const sought of [needle, list[0]]) {
        expect([list.includes(sought), list.indexOf(sought), list.lastIndexOf(sought)]).toEqual([true, 0, 0]);
      }
      for (const sought of [needle, ...set]) expect([set.has(sought), set.add(sought).size]).toEqual([true, 1]);
      for (const sought of [needle, ...map.keys()]) expect(map.get(sought)).toBe('found');
      expect([set.delete(needle), map.delete(needle), set.size, map.size]).toEqual([true, true, 0, 0]);
    });

    test('an item is the same object by whichever way it is read', () => {
      const list = place([{ id: 1 }]);
      const [first] = list;
      for (const read of [list[0], list.at(0), list.find(Boolean), list.slice()[0], list.pop()]) {
        expect(read).toBe(first);
      }
    });

    test('a loop over a Set visits what is added meanwhile and skips what is deleted', () => {
      const set = place(new Set(['a', 'b']));
      const visited: string[] = [];
      for (const letter of set) {
        visited.push(letter);
        set.delete('b');
        set.add('c');
      }
      expect(visited).toEqual(['a', 'c']);
    });

    test('a comparator that throws reaches the caller of sort and loses no item', () => {
      const list = place([3, 1, 2]);
      const compare = () => {
        throw new RangeError('no order');
      };
      expect(() => list.sort(compare)).toThrow('no order');
      expect(list).toEqual([3, 1, 2]);
    });

    test('array methods also work when they are borrowed from the prototype', () => {
      const list = place([1, 2, 3]);
      Array.prototype.push.apply(list, [4, 5]);
      Array.prototype.splice.call(list, 0, 2);
      Array.prototype.reverse.call(list);
      expect(list).toEqual([5, 4, 3]);
    });

    test('the language takes stored built-ins for what they are', () => {
      const [list, map, set, date] = [place([1]), place(new Map([['a', 1]])), place(new Set([1])), place(new Date(7))];
      expect([list, map, set, date].map((value) => value.constructor)).toEqual([Array, Map, Set, Date]);
      expect([Array.isArray(list), [0].concat(list)]).toEqual([true, [0, 1]]);
      expect([Object.fromEntries(map), new Map(map).size, Array.from(set)]).toEqual([{ a: 1 }, 1, [1]]);
      expect([+date, `${date}`, date < new Date(8)]).toEqual([7, `${new Date(7)}`, true]);
    });
  });
});
