import { AppStorage, synced, transaction, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

/** Two contexts change one value without seeing each other. The first is ordered first. Gives what both end with. */
async function merge(initial, first, second) {
  const [app, a, b] = await appWith(2);
  a.run(() => AppStorage.setOrCreate('value', initial));
  await app.settle();
  a.run(() => first(AppStorage.get('value')));
  b.run(() => second(AppStorage.get('value')));
  await app.settle();
  const [ours, theirs] = [a, b].map((context) => context.run(() => AppStorage.get('value')));
  expect(ours).toEqual(theirs);
  return ours;
}

describe('concurrent changes', () => {
  test('to different fields, entries and members all survive, at any depth', async () => {
    const change = (name) => (doc) => {
      doc.deep.fields[name] = true;
      doc.deep.map.set(name, 1);
      doc.deep.set.add(name);
    };
    const { deep } = await merge({ deep: { fields: {}, map: new Map(), set: new Set() } }, change('a'), change('b'));
    expect([Object.keys(deep.fields), [...deep.map.keys()], [...deep.set]]).toEqual(Array(3).fill(['a', 'b']));
  });

  test('that move one item into two other arrays leave it in both', async () => {
    const moveTo = (name) => (board) => board[name].push(board.todo.pop());
    const board = await merge({ todo: ['a'], doing: [], done: [] }, moveTo('doing'), moveTo('done'));
    expect(board).toEqual({ todo: [], doing: ['a'], done: ['a'] });
  });

  test('that do so in transactions leave it in one', async () => {
    const moveTo = (name) => (board) => transaction(() => board[name].push(...board.todo.splice(0, 1)));
    const board = await merge({ todo: ['a'], doing: [], done: [] }, moveTo('doing'), moveTo('done'));
    expect(board).toEqual({ todo: [], doing: ['a'], done: [] });
  });

  test('to one field end with the later', async () => {
    const set = (n) => (doc) => Object.assign(doc, { n });
    expect(await merge({ n: 0 }, set(1), set(2))).toEqual({ n: 2 });
  });

  const swap = (i, j) => (list) => Object.assign(list, { [i]: list[j], [j]: list[i] });
  const roll = (list) => list.push('a') && list.shift();
  const moveToEnd = (list) => list.push(list.shift());

  // biome-ignore format: a table reads best with one row a line
  test.each([
    ['two pushes', (list) => list.push('x'), (list) => list.push('y'), 'abcxy'],
    ['an insertion beside an item that is removed', (list) => list.splice(1, 1), (list) => list.splice(1, 0, 'x'), 'axc'],
    ['a truncation and a push', (list) => list.push('x'), (list) => Object.assign(list, { length: 0 }), 'x'],
    ['two removals of one item', (list) => list.shift(), (list) => list.shift(), 'bc'],
    ['an assignment after the items have shifted', (list) => list.unshift('x'), (list) => list.fill('y', 2), 'xaby'],
    ['a reversal and a push', (list) => list.push('x'), (list) => list.reverse(), 'cbax'],
    ['a reversal and a removal', (list) => list.shift(), (list) => list.reverse(), 'cb'],
    ['a push that is sorted in, and a removal', (list) => list.pop(), (list) => list.push('A') && list.sort(), 'Aab'],
    ['two pushes of a value that then rolls out', roll, roll, 'bcaa'],
    ['overlapping swaps', swap(0, 1), swap(1, 2), 'acb'],
    ['the same move twice', moveToEnd, moveToEnd, 'bca'],
    ['a removal and a move of one item', (list) => list.shift(), moveToEnd, 'bc'],
  ])('to an array: %s', async (_, first, second, expected) => {
    expect((await merge([...'abc'], first, second)).join('')).toBe(expected);
  });

  test('to an array of numbers keep its length, even when values happen to look moved', async () => {
    const increment = (cells) => Object.assign(cells, { 0: cells[0] + 1, 1: cells[1] + 1 });
    expect(await merge([1, 2, 0], increment, increment)).toEqual([2, 3, 0]);
  });
});

describe('what is sent', () => {
  async function lastBatchAfter(initial, change) {
    const [app, context] = await appWith(1);
    context.run(() => AppStorage.setOrCreate('value', initial));
    await app.settle();
    context.run(() => change(AppStorage.get('value')));
    await app.settle();
    expect(context.batches()).toHaveLength(2);
    return JSON.stringify(context.batches()[1]);
  }
  const longList = () => Array.from({ length: 10_000 }, (_, id) => ({ id, done: false }));

  test.each([
    ['one field', (list) => Object.assign(list[5000], { done: true })],
    ['a push', (list) => list.push({ id: -1 })],
    ['a removal', (list) => list.shift()],
    ['a move from one end to the other', (list) => list.push(list.shift())],
    ['a swap of the ends', (list) => Object.assign(list, { 0: list[9999], 9999: list[0] })],
    ['one field, and then the whole list set again', (list) => list[7].id++ && AppStorage.set('value', list)],
  ])('for %s in a list of 10,000 is one small message', async (_, change) => {
    expect((await lastBatchAfter(longList(), change)).length).toBeLessThan(200);
  });

  test('for 10,000 writes to one field in one run is the last of them', async () => {
    const batch = await lastBatchAfter({ n: 0 }, (doc) => {
      while (doc.n < 10_000) doc.n++;
    });
    expect(batch).toMatch(/^.{0,40}"n",10000\]\]$/);
  });

  test('in one run stays one message when synced() is called in the middle', async () => {
    const batch = await lastBatchAfter({}, (doc) => {
      doc.before = 1;
      synced();
      doc.after = 1;
    });
    expect(batch).toMatch(/before.*after/);
  });
});

describe('when changes arrive', () => {
  test('objects keep their identity, and only those who read the change hear of it', async () => {
    const [app, a, b] = await appWith(2);
    a.run(() => AppStorage.setOrCreate('doc', { items: [{ n: 1 }], other: {} }));
    await app.settle();
    const doc = b.run(() => AppStorage.get('doc'));
    const [item] = doc.items;
    const [onItem, onOther] = [vi.fn(), vi.fn()];
    b.run(() => (doc.other.mine = 1));
    b.run(() => [watch(() => item.n, onItem), watch(() => doc.other, onOther)]);
    a.run(() => AppStorage.get('doc').items.unshift({ n: 0 }));
    a.run(() => (AppStorage.get('doc').items[1].n = 2));
    await app.settle();
    expect(doc.items[1]).toBe(item);
    expect([onItem.mock.calls, onOther.mock.calls]).toEqual([[[2, 1]], []]);
  });

  test('a prop is notified as on a device: by the first level and by set, but not by a nested change', async () => {
    const [app, a, b] = await appWith(2);
    const original = { top: 0, nested: { n: 0 } };
    a.run(() => AppStorage.setOrCreate('doc', original));
    await app.settle();
    const prop = b.run(() => AppStorage.prop('doc'));
    const after = async (change) => {
      a.run(() => change(AppStorage.get('doc')));
      await app.settle();
      return prop.get().nested.n;
    };
    expect(await after((doc) => doc.nested.n++)).toBe(0);
    expect(await after((doc) => doc.top++)).toBe(1);
    expect(await after((doc) => doc.nested.n++)).toBe(1);
    expect(await after(() => AppStorage.set('doc', original))).toBe(2);
  });

  test('a large backlog of own writes is still kept on top of a stream of others', async () => {
    const [app, a, b] = await appWith(2);
    b.run(() => Array.from({ length: 5000 }, (_, n) => AppStorage.setOrCreate(`key${n}`, 'b')));
    for (let n = 0; n < 200; n++) {
      a.run(() => [AppStorage.setOrCreate(`key${n}`, 'a'), AppStorage.setOrCreate(`only${n}`, 'a')]);
      await endOfTask();
    }
    await app.settle();
    const summary = () => [AppStorage.size(), AppStorage.get('key7'), AppStorage.get('only199')];
    expect([a.run(summary), b.run(summary)]).toEqual(Array(2).fill([5200, 'b', 'a']));
  });
});

describe('a write to an object that was kept from before it was stored', () => {
  test('is sent by setting the key again, without undoing what others changed meanwhile', async () => {
    const [app, a, b] = await appWith(2);
    const original = { mine: 0, theirs: 0, list: [1], bytes: Uint8Array.of(0) };
    a.run(() => AppStorage.setOrCreate('doc', original));
    await app.settle();
    const doc = b.run(() => AppStorage.get('doc'));
    const { bytes } = doc;
    Object.assign(original, { mine: 1 }).list.push(2);
    original.bytes[0] = 9;
    b.run(() => doc.theirs++);
    await app.settle();
    expect([doc.mine, original.mine, original.theirs]).toEqual([0, 1, 1]);

    b.run(() => doc.theirs++);
    a.run(() => AppStorage.set('doc', original));
    await app.settle();
    expect(doc).toEqual({ mine: 1, theirs: 2, list: [1, 2], bytes: Uint8Array.of(9) });
    expect(doc.bytes).toBe(bytes);
  });

  test('is sent by the last of several sets in one run', async () => {
    const [app, a, b] = await appWith(2);
    const original = { inner: { n: 0 } };
    a.run(() => AppStorage.setOrCreate('doc', original));
    await app.settle();
    a.run(() => [1, 2, 3].map((n) => Object.assign(original.inner, { n }) && AppStorage.set('doc', original)));
    await app.settle();
    expect(b.run(() => AppStorage.get('doc'))).toEqual({ inner: { n: 3 } });
  });

  test('does not make later changes to an array hit the wrong item', async () => {
    const [app, a, b] = await appWith(2);
    const original = ['a', 'c', 'b'];
    const list = a.run(() => AppStorage.setAndRef('list', original).get());
    await app.settle();
    original.unshift('d');
    b.run(() => AppStorage.get('list').shift());
    await app.settle();
    a.run(() => AppStorage.set('list', original));
    await app.settle();
    expect(b.run(() => AppStorage.get('list'))).toEqual(['d', 'c', 'b']);

    original.sort();
    list.shift();
    await app.settle();
    expect(b.run(() => AppStorage.get('list'))).toEqual(['c', 'd']);
  });

  test('inside binary data reaches a watcher elsewhere when the value is assigned again', async () => {
    const [app, a, b] = await appWith(2);
    const doc = a.run(() => AppStorage.setAndRef('doc', { bytes: Uint8Array.of(0) }).get());
    await app.settle();
    const onChange = vi.fn();
    b.run(() => watch(() => AppStorage.get('doc').bytes[0], onChange));
    doc.bytes = doc.bytes.fill(7);
    await app.settle();
    expect(onChange.mock.calls).toEqual([[7, 0]]);
  });

  test('is sent by itself if it is made in the run that stored the object', async () => {
    const add = (name) => (doc) => {
      const list = [];
      doc[name] = list;
      list.push(1);
    };
    expect(await merge({}, add('a'), add('b'))).toEqual({ a: [1], b: [1] });
  });
});
