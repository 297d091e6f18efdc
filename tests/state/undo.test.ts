import { AppStorage, createUndo, LocalStorage, transaction, watch } from 'arkstage';
import { expect, test } from 'vitest';
import { Box, codeThrownBy, inTurn, monitored, monitorKinds, watched } from '../support/v2-classes.ts';

const stored = <T>(value: T) => AppStorage.setAndRef('value', value).get();

test('one run is one step, and a new step ends redoing', async () => {
  const doc = stored({ a: 0, b: 0 });
  const history = createUndo(doc);
  const { undo, redo } = history;
  const after = (act) => [act(), `${doc.a}${doc.b} ${history.canUndo} ${history.canRedo}`][1];
  await inTurn(
    () => [doc.a++, doc.b++],
    () => doc.a++,
  );

  expect([undo, undo, undo, redo, () => (doc.b = 5), redo, undo].map(after)).toEqual([
    '11 true true',
    '00 false true',
    '00 false true',
    '11 true true',
    '15 true false',
    '15 true false',
    '11 true true',
  ]);
});

test('it restores Maps, Sets, Dates, binary data and deleted fields', async () => {
  const make = () => ({ map: new Map([[1, {}]]), set: new Set([{}]), due: new Date(5), bytes: Uint8Array.of(1), n: 1 });
  const doc = stored(make());
  const history = createUndo(doc);

  doc.map.set(2, {}).delete(1);
  doc.set.clear();
  doc.due.setTime(6);
  doc.bytes = doc.bytes.fill(2);
  delete doc.n;
  history.undo();

  expect(doc.bytes).toEqual(Uint8Array.of(1));
  expect([[...doc.map.keys()], doc.set.size, doc.due.getTime(), doc.n]).toEqual([[1], 1, 5, 1]);
});

test('an object that was edited and removed in one step comes back as it was', () => {
  const list = stored([{ inner: { n: 0 } }]);
  const [item] = list;
  const history = createUndo(list);

  list.pop().inner.n++;
  history.undo();
  expect([list[0] === item, item.inner.n]).toEqual([true, 0]);
  history.redo();
  expect([list.length, item.inner.n]).toEqual([0, 1]);
});

test('items that were moved out of an array come back along with that array', () => {
  const tree = stored([{ id: 1, children: [{ id: 2 }, { id: 3 }] }]);
  const before = JSON.stringify(tree);
  const history = createUndo(tree);

  tree.splice(0, 1, ...tree[0].children.splice(0));
  history.undo();

  expect(JSON.stringify(tree)).toBe(before);
});

test('a sort, and many scattered removals, are taken back exactly', async () => {
  const numbers = Array.from({ length: 1000 }, (_, n) => (n * 7919) % 300);
  const list = stored([...numbers]);
  const history = createUndo(list);
  await inTurn(
    () => list.sort((a, b) => a - b),
    () => {
      for (let index = 990; index > 0; index -= 3) list.splice(index, 1);
    },
  );
  const last = [...list];

  history.undo();
  history.undo();
  expect([...list]).toEqual(numbers);
  history.redo();
  history.redo();
  expect([...list]).toEqual(last);
});

test('each transaction is one step, also when several are committed together, and a failed one is none', async () => {
  const doc = stored({ n: 0, log: [] });
  const history = createUndo(doc);
  const count = () => doc.log.push('x') + doc.n++;
  const refuse = () => count() + undefined.fails;

  await Promise.allSettled([count, refuse, count, count].map(transaction));

  const states = [];
  while (history.canUndo) states.push([history.undo(), doc.n, doc.log.length].join(''));
  expect(states).toEqual(['22', '11', '00']);
});

test('a transaction does not confuse equal primitives, whether it fails or is committed', async () => {
  const list = stored([0, 1, 2, 3]);
  const history = createUndo(list);
  const takeZeros = () => [list.pop(), list.shift()];
  await inTurn(
    () => list.push(0),
    () => transaction(() => takeZeros() + undefined.fails).catch(() => {}),
    history.undo,
  );
  expect(list.join('')).toBe('0123');

  await inTurn(
    () => list.push(0),
    () => transaction(takeZeros),
  );
  expect([history.undo(), list.join(''), history.undo(), list.join('')].join('-')).toBe('-01230--0123');
});

test('it keeps the latest 100 steps, or as many as the limit says', async () => {
  const doc = stored({ n: 0 });
  const [usual, short] = [createUndo(doc), createUndo(doc, { limit: 2 })];
  while (doc.n < 105) await doc.n++;
  const undoAll = (history) => {
    while (history.canUndo) history.undo();
    return doc.n;
  };

  expect(undoAll(short)).toBe(103);
  short.stop();
  // To the other history, those two undos were one more step.
  expect(undoAll(usual)).toBe(6);
});

test('watchers follow canUndo and canRedo through clear and stop', async () => {
  const doc = stored({ n: 0 });
  const history = createUndo(doc);
  const states = watched(() => `${history.canUndo} ${history.canRedo}`);
  const count = () => doc.n++;

  await inTurn(count, count, history.undo, history.undo, history.clear, count, history.stop, count, history.undo);

  expect(states).toEqual(['true false', 'true true', 'false true', 'false false', 'true false', 'false false']);
  expect(doc.n).toBe(2);
});

test('an undo notifies as any write does', async () => {
  const [box, calls] = await monitored(monitorKinds.sync('value'), 0);
  const link = new LocalStorage({ list: [1] }).link<number[]>('list');
  const lengths = [];
  watch(
    () => link.get().length,
    (length) => lengths.push(length),
  );
  const histories = [createUndo(box), createUndo(link.get())];

  await inTurn(
    () => [box.value++, link.get().push(2)],
    () => histories.map(({ undo }) => undo()),
  );

  expect([calls, lengths]).toEqual([
    ['value: 0 > 1', 'value: 1 > 0'],
    [2, 1],
  ]);
});

test('it refuses bad arguments, and to be used in a transaction', async () => {
  const box = new Box(0);

  expect(codeThrownBy(() => createUndo({}))).toBe(401);
  for (const options of [null, 5, { limit: 0 }, { limit: 1.5 }, { limit: '3' }, { limit: Number.NaN }]) {
    expect(codeThrownBy(() => createUndo(box, options))).toBe(401);
  }
  const { undo, redo } = createUndo(box);
  for (const work of [undo, redo, () => createUndo(box)]) {
    await expect(transaction(work)).rejects.toMatchObject({ code: 9900013 });
  }
});
