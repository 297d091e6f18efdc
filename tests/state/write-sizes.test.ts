import { AppStorage } from 'arkstage';
import { expect, test } from 'vitest';
import { MAX_BYTES } from '../../src/core/base/limits.ts';
import { endOfTask } from '../support/contexts.ts';

// Repeated text takes no memory until it is copied.
const megabytes = (count: number) => 'x'.repeat(count * 2 ** 20);
const many = (value: unknown) => Array(129).fill(value);

const WRITES = {
  fill: ({ list }) => list.fill(megabytes(1)),
  'a big integer': ({ list }) => list.push(megabytes(127), 1n << BigInt(2 ** 24)),
  push: ({ list }) => list.push(...many(megabytes(1))),
  unshift: ({ list }) => list.unshift(...many(megabytes(1))),
  splice: ({ list }) => list.splice(0, 1, ...many(megabytes(1))),
  "a field's name": (doc) => Object.assign(doc, { [megabytes(129)]: 1 }),
  "a field's name and value together": (doc) => Object.assign(doc, { [megabytes(65)]: [megabytes(65)] }),
  "a Map's key and value together": ({ map }) => map.set(megabytes(65), megabytes(65)),
  'the same in objects': ({ map }) => map.set([megabytes(65)], [megabytes(65)]),
};

const tooLarge = expect.objectContaining({ code: 9900016, message: expect.stringMatching(/"doc".{0,200} 128 MB/) });

test.each(Object.entries(WRITES))('%s cannot get past the size limit, and changes nothing', (_, write) => {
  const make = () => ({ list: many(0), map: new Map() });
  const doc = AppStorage.setAndRef('doc', make()).get();

  expect(() => write(doc)).toThrow(tooLarge);
  expect(doc).toEqual(make());
});

test('an array that has grown past the limit can be reordered, but not copied within itself', async () => {
  const list = AppStorage.setAndRef('doc', [0]).get();
  await endOfTask();
  const [part, count] = [megabytes(1), MAX_BYTES / 2 ** 20 + 1];
  for (let i = 0; i < count; i++) list.push(part);

  expect(() => list.copyWithin(0, 1)).toThrow(tooLarge);
  expect(list.reverse().indexOf(0)).toBe(count);
});
