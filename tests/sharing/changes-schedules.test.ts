/** Property tests of `watchChanges` and `createUndo`, against other contexts' concurrent edits. */

import { AppStorage, createUndo, synced, transaction, watchChanges } from 'arkstage';
import { explore } from 'arkstage/testing';
import { beforeEach, expect, test } from 'vitest';
import { RandomWriter } from '../support/random-writes.ts';
import { replayed } from '../support/replayed-changes.ts';
import { contextsOf, perform, runs, sleep, someSteps } from '../support/schedules.ts';
import { catchWarnings } from '../support/warnings.ts';

beforeEach(() => void catchWarnings());

const everything = () => ({ a: [{ a: 1 }, 0, 0, [1, 2]], b: new Map([['x', { b: new Date(1) }]]), c: new Set([1]) });
const CALLBACK_FAILED = 9900010;

/** Some writes of any kind. The writer finds objects by its keys, so those are first made to lead to `root`. */
function write(writer: RandomWriter, root: object, numbers: number[]) {
  for (let n = numbers[0] % 5; n >= 0; n--) {
    for (const key of ['p', 'q', 'r']) if (AppStorage.get(key) !== root) AppStorage.setOrCreate(key, root);
    writer.act([...numbers.slice(n), ...numbers.slice(0, n)]);
  }
}

/** Each context starts with a default of its own, and all but one lose. */
function open() {
  const root = AppStorage.setAndLink('root', { ...everything(), 7: Math.random() }).get();
  return { root, check: replayed(root), history: createUndo(root) };
}

test('applying the changes in order to a copy gives the state, whoever writes, undoes or rolls back', () =>
  explore(runs(30), async (sim) => {
    const steps = someSteps(['write', 'write', 'write', 'write', 'transact', 'undo', 'undo', 'redo'], 50);
    const contexts = await contextsOf(sim, 3);
    const opened = await Promise.all(contexts.map(({ run }) => run(open)));
    const writers = contexts.map(() => new RandomWriter());

    await perform(steps, ({ who, action, numbers }) =>
      contexts[who].run(() => {
        if (action === 'write') return write(writers[who], opened[who].root, numbers);
        if (action !== 'transact') return opened[who].history[action]();
        return transaction(() => {
          write(writers[who], opened[who].root, numbers);
          if (numbers[1] % 4 === 0) throw new Error('refused');
        }).catch(({ message }) => expect(message).toBe('refused'));
      }),
    );
    await sleep(1000);
    await sim.settle();

    for (const [n, { run, errors }] of contexts.entries()) {
      expect(errors.filter(({ code }) => code === CALLBACK_FAILED)).toEqual([]);
      expect(await run(opened[n].check)).toEqual([]);
    }
  }));

/** The value as text, whatever the order of its keys. */
function print(value, above = []) {
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : `${typeof value} ${value}`;
  if (above.includes(value)) return 'cycle';
  if (value instanceof Date) return value.toJSON();
  const entries = Array.from(value.entries?.() ?? Object.entries(value), (entry) =>
    entry.map((part) => print(part, [...above, value])).join(': '),
  );
  return `{${Array.isArray(value) ? entries : entries.sort()}}`;
}

/** Edits of arrays of objects and of equal primitives, of fields and of Map entries. `tag` marks all new values. */
function edit(doc, [how, x, y, which]: number[], tag: string) {
  const list = [doc.rows, doc.other, doc.marks][which % 3];
  const fresh = () => (list === doc.marks ? tag[0] : { id: tag, text: '' });
  const [i, j] = [x % (list.length || 1), y % (list.length || 1)];
  const row = doc.rows[x % doc.rows.length] ?? {};
  [
    () => list.splice(i, 0, fresh()),
    () => list.push(fresh()),
    () => list.splice(i, 1 + (y % 2)),
    () => list.splice(j, 0, ...list.splice(i, 1)),
    () => Reflect.set(list, i, fresh()),
    () => list.reverse(),
    () => doc.other.push(...doc.rows.splice(i, 1)),
    () => Reflect.set(row, 'text', tag),
    () => Reflect.set(doc, `field${x % 3}`, tag),
    () => Reflect.deleteProperty(doc, `field${x % 3}`),
    () => doc.map.set(x % 3, y % 2 ? tag : { id: tag }),
    () => doc.map.delete(x % 3),
  ][how % 12]();
}

const newDoc = () => ({
  rows: Array.from({ length: 6 }, (_, n) => ({ id: `start ${n}`, text: '' })),
  other: [],
  marks: [0, 1, 0, 0, 1],
  map: new Map(),
});

test('with nobody else writing, undo and redo pass through exactly the states that there were', () =>
  explore(runs(30), async (sim) => {
    const steps = someSteps(['edit', 'edit', 'transact', 'undo', 'undo', 'redo'], 40);
    const [context] = await contextsOf(sim, 2);
    await context.run(async () => {
      const doc = AppStorage.setAndRef('doc', newDoc()).get();
      const history = createUndo(doc);
      const states = [print(doc)];
      let at = 0;
      for (const { index, action, numbers, gapMs } of steps) {
        const change = () => [0, 4, 8].slice(numbers[11] % 3).map((n) => edit(doc, numbers.slice(n), `m${index}.${n}`));
        if (action === 'undo' || action === 'redo') {
          expect([history.canUndo, history.canRedo]).toEqual([at > 0, at < states.length - 1]);
          history[action]();
          at = Math.max(0, Math.min(at + (action === 'undo' ? -1 : 1), states.length - 1));
          expect(print(doc)).toBe(states[at]);
        } else {
          await (action === 'edit' ? change() : transaction(change));
          if (print(doc) !== states[at]) states.splice(++at, states.length, print(doc));
          else {
            // Exchanging equal primitives may or may not count as a step.
            history.clear();
            states.splice(0, states.length, print(doc));
            at = 0;
          }
        }
        await sleep(gapMs);
      }
    });
    await sim.settle();
  }));

/** Moves a card within or between arrays and a Map, or exchanges two, or replaces a column with a copy. */
function moveCard(board, [how, from, to, x, y]: number[], key: string) {
  const [source, goal] = [from, to].map((n) => board.columns[n % 3]);
  const [i, j] = [x % (source.length || 1), y % (goal.length || 1)];
  const [first] = board.shelf.keys();
  const take = () => [board.shelf.get(first), board.shelf.delete(first)][0];
  [
    () => goal.splice(j, 0, ...source.splice(i, 1)),
    () => goal.splice(j, 0, ...source.splice(i, 2)),
    () => source.length && goal.length && source.splice(i, 1, ...goal.splice(j, 1, source[i])),
    () => source.length && board.shelf.set(key, source.splice(i, 1)[0]),
    () => first && goal.splice(j, 0, take()),
    () => first && board.shelf.set(key, take()),
    () => source.reverse(),
    () => key[0] === 't' && Reflect.set(board.columns, from % 3, [...source]),
  ][how % 8]();
}

test('while contexts take turns at moving cards, undo and redo neither lose nor double one', () =>
  explore(runs(20), async (sim) => {
    const steps = someSteps(['move', 'move', 'move', 'transact', 'undo', 'undo', 'redo'], 40);
    const [mine, theirs] = await contextsOf(sim, 2);
    const columns = () => [[1, 2, 3], [4, 5], [6]].map((ids) => ids.map((id) => ({ id })));
    const board = () => AppStorage.setAndRef('board', { columns: columns(), shelf: new Map() }).get();
    const history = await mine.run(() => createUndo(board()));
    const cards = () => [...board().columns.flat(), ...board().shelf.values()].map(({ id }) => id).sort();

    for (const { index, who, action, numbers } of steps) {
      const move = () => {
        for (const n of [0, 5].slice(numbers[11] % 2))
          moveCard(board(), numbers.slice(n), `${who ? 'm' : 't'}${index}.${n}`);
      };
      await sim.settle();
      await (who ? mine : theirs).run(() => {
        if (action === 'transact') return transaction(move);
        return action === 'move' || !who ? move() : history[action]();
      });
      expect(await mine.run(cards)).toEqual([1, 2, 3, 4, 5, 6]);
    }
  }));

test('undoing everything takes away nothing that another context has written', () =>
  explore(runs(30), async (sim) => {
    const steps = someSteps(['edit', 'edit', 'edit', 'transact', 'undo', 'redo'], 40);
    const contexts = await contextsOf(sim, 2);
    const [mine, theirs] = contexts;
    const doc = () => AppStorage.setAndRef('doc', newDoc()).get();
    const history = await mine.run(() => createUndo(doc(), { limit: Number.POSITIVE_INFINITY }));
    const authors = new Set<string>();
    await sim.settle();
    await mine.run(() =>
      watchChanges(doc(), (changes) => {
        for (const { now, isLocal, path } of changes) {
          if (path[0].startsWith('field') && now?.startsWith('t') && isLocal && !isUndoing) authors.add(now);
          if (path[0].startsWith('field') && now?.startsWith('m') && !isLocal) authors.add(now);
        }
      }),
    );
    let isUndoing = false;

    await perform(steps, ({ index, who, action, numbers }) => {
      const change = () => edit(doc(), numbers, `${who ? 'm' : 't'}${index}`);
      return (who ? mine : theirs).run(() => {
        if (action === 'transact') return transaction(change);
        if (action === 'edit' || !who) return change();
        isUndoing = true;
        history[action]();
      });
    });
    await sleep(1000);
    await sim.settle();
    expect([...authors]).toEqual([]);

    const survey = () => {
      const { rows, other, marks, map, ...fields } = doc();
      const items = [...rows, ...other];
      return {
        ids: items.map(({ id }) => id),
        marks: marks.filter((mark) => mark === 't').length,
        values: new Map([
          ...Object.entries(fields),
          ...Array.from(map, ([key, value]) => [key, value.id ?? value]),
          ...items.filter(({ id }) => id[0] !== 'm').map(({ id, text }) => [id, text]),
        ]),
      };
    };
    const before = await theirs.run(survey);
    await mine.run(async () => {
      while (history.canUndo) history.undo();
      await synced();
    });
    await sim.settle();
    const after = await theirs.run(survey);

    expect(after.ids).toEqual(expect.arrayContaining(before.ids.filter((id) => id[0] !== 'm')));
    expect(after.marks).toBeGreaterThanOrEqual(before.marks);
    for (const [place, value] of before.values) if (value[0] === 't') expect(after.values.get(place)).toBe(value);
    for (const { errors } of contexts) expect(errors).toEqual([]);
  }));
