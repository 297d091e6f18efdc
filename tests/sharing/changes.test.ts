/** `watchChanges` and `createUndo` with other contexts, the disk and erasure. */

import {
  AppStorage,
  createUndo,
  LocalStorage,
  PersistenceV2,
  PersistentStorage,
  transaction,
  UIAbility,
  watchChanges,
} from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { forgetEverything } from '../../src/core/binding/forget.ts';
import { sleep } from '../support/schedules.ts';
import { appWith, save } from '../support/steered-app.ts';
import { Box, Point, watched } from '../support/v2-classes.ts';

function listen(target: object) {
  const heard: string[] = [];
  watchChanges(target, (changes) => {
    for (const { kind, path, now, isLocal } of changes) {
      heard.push(`${isLocal ? 'here' : 'there'}: ${kind} ${path.join('.')} ${JSON.stringify(now)}`);
    }
  });
  return heard;
}

/** Two contexts with one value. `mine` and `theirs` make a change to it, and deliver all messages. */
async function sharing<T extends object>(value: T) {
  const [app, a, b] = await appWith(2);
  const here = await a.complete(async () => AppStorage.setAndRef('doc', value).get());
  const there = b.run(() => AppStorage.get<T>('doc'));
  return {
    app,
    a,
    b,
    here,
    there,
    history: a.run(() => createUndo(here)),
    heard: a.run(() => listen(here)),
    mine: (change: (doc: T) => unknown) => a.complete(async () => change(here)),
    theirs: (change: (doc: T) => unknown) => b.complete(async () => change(there)),
  };
}

test('a rebase reports only what the other context changed', async () => {
  const { app, a, b, here, there, heard, theirs } = await sharing({ n: 0, list: ['x'] });
  a.paused = true;
  a.run(() => [here.list.push('mine'), Reflect.set(here, 'n', 1)]);
  await theirs(() => [there.list.unshift('theirs'), Reflect.set(there, 'n', 2)]);
  a.paused = false;
  while (a.receive());
  await app.settle();

  expect(heard).toEqual(['here: update n 1', 'here: add list.1 "mine"', 'there: add list.0 "theirs"']);
  expect(b.errors).toEqual([]);
});

test('a transaction that runs again is reported once, as local, and is one step', async () => {
  const { app, a, here, heard, history, mine, theirs } = await sharing({ n: 0, list: [] });
  a.paused = true;
  const done = a.run(() => transaction(() => here.list.push(here.n++)));
  await theirs((doc) => (doc.n = 5));
  a.paused = false;
  await app.settle();
  await done;

  expect(heard.toSorted()).toEqual(['here: add list.0 5', 'here: update n 6', 'there: update n 5']);
  await mine(history.undo);
  expect([here.n, here.list.length, history.canUndo]).toEqual([5, 0, false]);
});

test("a default that loses reports the winner's data, and goes on being followed", async () => {
  const [app, a, b] = await appWith(2);
  const open = (n: number) => AppStorage.setAndRef('doc', { inner: { n }, list: [n] }).get();
  const winner = a.run(() => open(1));
  const loser = b.run(() => open(2));
  const [heard, history] = b.run(() => [listen(loser), createUndo(loser)] as const);
  await app.settle();
  expect([heard.splice(0).sort(), history.canUndo]).toEqual([
    ['there: update inner.n 1', 'there: update list.0 1'],
    false,
  ]);

  await a.complete(async () => winner.inner.n++);
  await b.complete(async () => loser.list.push(3));
  await b.complete(async () => history.undo());

  expect(heard).toEqual(['there: update inner.n 2', 'here: add list.1 3', 'here: remove list.1 undefined']);
  expect([...winner.list]).toEqual([1]);
});

test('undo skips an overwritten place, even if it has the same value again, and takes the step before', async () => {
  const { there, history, mine, theirs } = await sharing({ a: 0, b: 0, read: false, list: ['old'] });
  await mine((doc) => [doc.a++, doc.b++]);
  await mine((doc) => Object.assign(doc, { read: true }).list.fill('mine'));
  await theirs((doc) => Object.assign(doc, { b: 9, read: false }).list.fill('theirs'));
  await theirs((doc) => (doc.read = true));

  await mine(history.undo);

  expect([JSON.stringify(there), history.canUndo]).toEqual(['{"a":0,"b":9,"read":true,"list":["theirs"]}', false]);
});

test('canUndo turns false when the other context has overwritten all there was to undo', async () => {
  const { a, history, mine, theirs } = await sharing({ n: 0 });
  const states = a.run(() => watched(() => history.canUndo));

  await mine((doc) => doc.n++);
  await theirs((doc) => doc.n++);

  expect(states).toEqual([true, false]);
});

test('a removed item comes back at its place, as the same object, after the hub has collected it', async () => {
  const { app, a, here, there, history, mine, theirs } = await sharing([...'abcde'].map((id) => ({ id, inner: [id] })));
  const [removed, heldThere] = [here[2], there[2]];
  await mine((list) => list.splice(2, 1));
  await theirs((list) => [list.splice(1, 2), list.unshift({ id: '1' }, { id: '2' })]);
  const nodeCount = a.context.replica.graph.nodes.size;
  await app.wait();
  await app.wait();
  expect(a.context.replica.graph.nodes.size).toBe(nodeCount - 6);

  await mine(history.undo);
  await mine(() => removed.inner.push('!'));

  expect(there.map(({ id }) => id).join('')).toBe('12ace');
  expect([here[3] === removed, there[3] === heldThere, [...heldThere.inner]]).toEqual([true, true, ['c', '!']]);
});

test("undo takes out this context's own primitive, and not an equal one", async () => {
  const { there, history, mine, theirs } = await sharing(['x', 'a', 'b']);
  await mine((list) => list.push('x'));
  await theirs((list) => list.pop());
  await mine((list) => list.splice(2, 0, 'x'));
  await theirs((list) => list.unshift('b', 'x', 'c'));

  await mine(history.undo);

  expect([there.join(''), history.canUndo]).toEqual(['bxcxab', false]);
});

test('a card that the other context has moved on stays where it is', async () => {
  const { there, history, mine, theirs } = await sharing({ todo: [{ id: 1 }, { id: 2 }], doing: [], done: [] });
  await mine(({ todo, doing }) => doing.push(...todo.splice(0)));
  await theirs(({ doing, done }) => done.push(doing.pop()));

  await mine(history.undo);

  expect(JSON.stringify(there)).toBe('{"todo":[{"id":1}],"doing":[],"done":[{"id":2}]}');
});

test('a move is not half undone, whatever the other context has done at either end', async () => {
  const { there, history, mine, theirs } = await sharing({ todo: [{ id: 1 }, { id: 2 }], doing: [], done: [] });
  await mine(({ todo, doing }) => doing.push(todo.pop()));
  await mine(({ todo, done }) => done.push(todo.pop()));
  await theirs((doc) => (doc.done = [...doc.done]));
  await mine(history.undo);
  expect(JSON.stringify(there)).toBe('{"todo":[{"id":2}],"doing":[],"done":[{"id":1}]}');

  await theirs((doc) => delete doc.doing);
  expect(history.canRedo).toBe(false);
  await mine(history.redo);
  expect(JSON.stringify(there)).toBe('{"todo":[{"id":2}],"done":[{"id":1}]}');
});

test('the same goes for a move between keys', async () => {
  const { there, history, mine, theirs } = await sharing(new Map(Object.entries({ a: { id: 1 }, x: { id: 2 } })));
  const rename = (from: string, to: string) => (files) => files.set(to, files.get(from)).delete(from);
  await mine((files) => [rename('a', 'b')(files), rename('x', 'y')(files)]);
  await theirs((files) => [rename('b', 'c')(files), files.set('x', { id: 3 })]);

  expect(history.canUndo).toBe(false);
  await mine(history.undo);

  expect(JSON.stringify([...there])).toBe('[["y",{"id":2}],["c",{"id":1}],["x",{"id":3}]]');
});

test.each([
  ['takes one away', ({ right, done }) => done.push(right.pop()), '[[2],[],[1]]'],
  ['takes one back', ({ left, right }) => left.push(right.pop()), '[[2,1],[],[]]'],
  ['removes the array of one', (doc) => (doc.left = []), '[[],[1],[]]'],
])('two items that changed places are neither lost nor doubled if the other context %s', async (_, change, ids) => {
  const { there, history, mine, theirs } = await sharing({ left: [{ id: 1 }], right: [{ id: 2 }], done: [] });
  await mine(({ left, right }) => ([left[0], right[0]] = [right[0], left[0]]));
  await theirs(change);

  await mine(history.undo);

  expect(JSON.stringify(Object.values(there).map((list) => list.map(({ id }) => id)))).toBe(ids);
});

test('an item that took the place of another goes home, although the other context has put that one back', async () => {
  const { there, history, mine, theirs } = await sharing({ todo: [{ id: 1 }], doing: [{ id: 2 }], done: [] });
  await mine(({ todo, doing, done }) => done.push(...doing.splice(0, 1, todo.pop())));
  await theirs(({ doing, done }) => doing.push(done.pop()));

  await mine(history.undo);

  expect(JSON.stringify(there)).toBe('{"todo":[{"id":1}],"doing":[{"id":2}],"done":[]}');
});

test('a place that an item only passed through is not where it came from', async () => {
  const { there, history, mine, theirs } = await sharing({ todo: [{ id: 1 }], doing: [], done: [] });
  // Reading canUndo makes the history look at the state in between.
  await mine(({ todo, doing, done }) => [doing.push(todo.pop()), history.canUndo, done.push(doing.pop())]);
  await theirs((doc) => delete doc.todo);

  await mine(history.undo);

  expect(JSON.stringify(there)).toBe('{"doing":[],"done":[{"id":1}]}');
});

test('an object that was once in its array twice is still one item to later steps', async () => {
  const { there, history, mine, theirs } = await sharing([{ id: 1 }, { id: 2 }]);
  await mine((list) => ([list[0], list[1]] = [list[1], list[0]]));
  await mine((list) => transaction(() => list.push(list.shift())));
  await theirs((list) => list.pop());

  await mine(() => [history.undo(), history.undo()]);

  expect(JSON.stringify(there)).toBe('[{"id":1}]');
});

test('a key counts as overwritten although it has been removed since', async () => {
  const { there, history, mine, theirs } = await sharing<Record<string, number>>({ a: 0, b: 0 });
  await mine((doc) => [delete doc.a, doc.b++]);
  await theirs((doc) => Object.assign(doc, { a: 5, b: 5 }));
  await theirs((doc) => [delete doc.a, Reflect.set(doc, 'b', 1)]);
  await mine((doc) => delete doc.b);

  await mine(() => [history.undo(), history.undo()]);

  expect(JSON.stringify(there)).toBe('{"b":1}');
});

test('what the other context does counts also while a transaction is under way', async () => {
  const { app, a, here, there, history, mine, theirs } = await sharing({ n: 0, read: false, list: [...'abcde'] });
  await mine((doc) => [Reflect.set(doc, 'read', true), doc.list.splice(2, 0, doc.list.shift())]);
  a.paused = true;
  const done = a.run(() => transaction(() => here.n++));
  await theirs((doc) => [Reflect.set(doc, 'read', false), doc.list.push(...doc.list.splice(2, 1))]);
  await theirs((doc) => (doc.read = true));
  a.paused = false;
  await app.settle();
  await done;

  await mine(() => [history.undo(), history.undo()]);

  expect([there.n, there.read, there.list.join('')]).toEqual([0, true, 'bcdea']);
});

test('an undone change is saved, also that of an untraced field', async () => {
  const [app, a] = await appWith(1);
  const open = () => {
    PersistentStorage.persistProp('v1', [1]);
    return [
      AppStorage.get<number[]>('v1'),
      PersistenceV2.connect(Box, () => new Box([1])),
      PersistenceV2.connect(Point, () => new Point()),
    ] as const;
  };
  const [list, box, point] = a.run(open);
  const histories = a.run(() => [list, box, point].map((each) => createUndo(each)));
  await save(app, a, () => [
    list.pop(),
    box.value.pop(),
    Reflect.set(point, 'label', 'moved'),
    PersistenceV2.save(Point),
  ]);

  await save(app, a, () => histories.map(({ undo }) => undo()));

  const next = await app.restarted().join();
  expect(JSON.stringify(next.run(open))).toBe('[[1],{"value":[1]},{"x":0,"label":"origin","y":0}]');
});

test('erasing empties every history, and is not reported as changes', async () => {
  const { app, a, here, heard, history, mine } = await sharing({ list: [{ secret: 1 }], n: 0 });
  const local = a.run(() => new LocalStorage({ draft: { text: 'secret' } }).get('draft'));
  const [localHistory, localHeard] = a.run(() => [createUndo(local), listen(local)] as const);
  await mine((doc) => [doc.list.pop(), Reflect.set(local, 'text', '')]);
  await mine((doc) => doc.n++);
  await mine(history.undo);
  const states = a.run(() => watched(() => history.canUndo || history.canRedo || localHistory.canUndo));
  await a.leave();
  heard.length = 0;

  a.run(() => [here.n++, forgetEverything(a.context)]);
  await app.settle();
  await mine(() => [history.undo(), history.redo(), localHistory.undo()]);

  expect([heard, states, here.list.length, local.text, a.errors]).toEqual([[], [false], 0, '', []]);
  await mine(() => (local.text = 'next user'));
  expect([localHeard.at(-1), localHistory.canUndo]).toEqual(['here: update text "next user"', true]);
});

class Editor extends UIAbility {
  list = AppStorage.setAndRef('list', ['start']).get();
  history = createUndo(this.list);
  heard = listen(this.list);
  add = (item: string) => this.list.push(item);
  undo = () => this.history.undo();
  report = () => [this.list.join(), this.heard.toSorted().map((line) => line.replace(/ \d/, ''))];
}

test('both work in abilities of the test kit, also when the hub dies', () =>
  explore({ runs: 10 }, async (sim) => {
    const [a, b] = await Promise.all([sim.start(Editor), sim.start(Editor)]);
    await Promise.all([a.remote.add('a'), b.remote.add('b'), sim.crashHub()]);
    await a.remote.undo();
    await sim.settle();

    expect(await a.remote.report()).toEqual(['start,b', ['here: add "a"', 'here: remove undefined', 'there: add "b"']]);
  }));

test("another tab's erase leaves nothing to undo, not even a transaction that was under way", () =>
  explore({ runs: 10 }, async (sim) => {
    const [tab, other] = [await sim.tab(), await sim.tab()];
    const list = await tab.run(() => AppStorage.setAndRef('list', [{ secret: 1 }, { secret: 2 }]).get());
    const [history, heard] = await tab.run(() => [createUndo(list), listen(list)] as const);
    await tab.run(() => list.pop());

    await Promise.allSettled([tab.run(() => transaction(() => list.pop())), other.run(() => other.app.erase())]);
    await sleep(1000);
    await tab.startApp();

    expect(await tab.run(() => [history.canUndo, history.undo(), AppStorage.size()])).toEqual([false, undefined, 0]);
    expect(heard).toHaveLength(2 - list.length);
  }));
