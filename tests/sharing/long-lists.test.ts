import { AppStorage, watch } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test, vi } from 'vitest';
import { Graph } from '../../src/core/graph/graph.ts';
import { Observable } from '../../src/core/observe/observable.ts';
import { contextsOf, runs } from '../support/schedules.ts';
import { appWith } from '../support/steered-app.ts';

const LENGTH = 2000;
const numbers = (length = LENGTH) => Array.from({ length }, (_, n) => n);
const swap = (list, i, j) => Object.assign(list, { [i]: list[j], [j]: list[i] });

/** Two contexts that both hold the list. */
async function shared(initial) {
  const [app, a, b] = await appWith(2);
  a.run(() => AppStorage.setOrCreate('list', initial));
  await app.settle();
  const [ours, theirs] = [a, b].map((context) => context.run(() => AppStorage.get<unknown[]>('list')));
  return { app, a, b, ours, theirs };
}

describe.each([
  ['numbers', (n) => n],
  ['objects', (n) => ({ n })],
])('in a long list of %s, only a few items are rewritten for', (_, item) => {
  test.each([
    ['a push and a shift', (list) => [list.push(item(-1)), list.shift()]],
    ['an unshift and a pop', (list) => [list.unshift(item(-1)), list.pop()]],
    ['a swap', (list) => swap(list, 1, LENGTH - 2)],
    ['assignments at both ends', (list) => Object.assign(list, { 0: item(-1), [LENGTH - 1]: item(-2) })],
    ['a move to the back', (list) => list.push(list.shift())],
    ['a move to the front', (list) => list.unshift(list.pop())],
    ['scattered removals', (list) => [1900, 3, 1000].map((index) => list.splice(index, 1))],
  ])('%s, also under a pending write', async (_, edit) => {
    const expected = numbers().map(item);
    const { app, a, b, ours, theirs } = await shared(numbers().map(item));
    const splice = vi.spyOn(Graph.prototype, 'splice');
    const applyItems = vi.spyOn(Observable.prototype, 'applyItems');
    a.run(() => edit(ours));
    b.run(() => (theirs[500] = item(-3)));
    await app.settle();
    expected[500] = item(-3);
    edit(expected);
    expect([ours, theirs]).toEqual([expected, expected]);
    const sizes = [
      ...splice.mock.calls.map(([, , count, , values]) => count + values.length),
      ...applyItems.mock.calls.flatMap(([edits]) => edits.map(({ count, items }) => count + items.length)),
    ];
    expect(Math.max(...sizes)).toBeLessThanOrEqual(2);
  });
});

test('of edits far apart, an observer in another context hears the net effect', async () => {
  const { app, a, b, ours, theirs } = await shared(numbers().fill(7, 900, 1100));
  const heard = [];
  for (const key of ['length', 0, 500, 1000]) b.run(() => watch(() => heard.push(key) && theirs[key], vi.fn()));
  const heardOf = async (edit) => {
    heard.length = 0;
    a.run(edit);
    await app.settle();
    return new Set(heard);
  };
  expect(await heardOf(() => [ours.push(-1), ours.shift()])).toEqual(new Set([0, 500]));
  expect(await heardOf(() => swap(ours, 0, LENGTH - 1))).toEqual(new Set([0]));
  expect(await heardOf(() => [ours.splice(700, 1), ours.pop()])).toEqual(new Set(['length', 1000]));
});

test('a move to the front arrives in an array that has an unsent write', async () => {
  const original = numbers();
  const { app, b, theirs } = await shared(original);
  original.splice(500, 1);
  b.run(() => theirs.unshift(theirs.pop()));
  await app.settle();
  expect(original).toEqual([LENGTH - 1, ...numbers(LENGTH - 1).filter((n) => n !== 500)]);
});

test('random edits give what they give in a plain array, and concurrent ones converge', () =>
  explore(runs(10), async (sim) => {
    const below = (limit: number) => Math.floor(Math.random() * limit);
    const [distinct, hasObjects] = [[3, 1e6][below(2)], below(2)];
    const item = (n) => (hasObjects ? { n } : n);
    const someEdits = () => {
      const steps = Array.from({ length: 1 + below(below(4) ? 4 : 40) }, () => numbers(4).map(() => below(1e6)));
      return (list) => {
        for (const [choice, first, second, value] of steps) {
          const [i, j] = [first, second].map((n) => [0, list.length - 1, n >> 2, n >> 2][n % 4] % list.length);
          const edits = [
            () => list.push(item(value % distinct)),
            () => list.splice(i, value % 4, item(value % distinct), item(0)),
            () => list.splice(i, 1),
            () => list.fill(item(value % distinct), i, i + 1),
            () => list.splice(j, 0, ...list.splice(i, 1)),
            () => swap(list, i, j),
            () => value % 10 || list.reverse(),
          ];
          edits[choice % edits.length]();
        }
      };
    };
    const contexts = await contextsOf(sim, 2);
    const read = async () => {
      await sim.settle();
      return Promise.all(contexts.map(({ run }) => run(() => JSON.stringify(AppStorage.get('list')))));
    };
    const write = (who, edit) => contexts[who].run(() => edit(AppStorage.get('list')));
    await contexts[0].run(
      () =>
        void AppStorage.setOrCreate(
          'list',
          numbers(400).map((n) => item(n % distinct)),
        ),
    );

    let [json] = await read();
    for (let round = 0; round < 4; round++) {
      const [plain, edit] = [JSON.parse(json), someEdits()];
      edit(plain);
      await write(round % 2, edit);
      expect(await read()).toEqual(Array(2).fill(JSON.stringify(plain)));

      await Promise.all([0, 1, 0, 1].map((who) => write(who, someEdits())));
      const both = await read();
      [json] = both;
      expect(both[1]).toBe(json);
    }
  }));
