/** Two builds of an app that sets no version, open at once. */

import { AppStorageV2, PersistenceV2, Type, transaction, watch } from 'arkstage';
import { beforeEach, describe, expect, test } from 'vitest';
import { appWith } from '../support/steered-app.ts';
import { inNextRun, listenForFailures, open, openGlobal, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

// The versions of a class share a name, which is warned of.
beforeEach(() => void catchWarnings());

const disagreements = ({ errors }) => errors.filter(({ code }) => code === 9900023).map(({ message }) => message);

describe('a field whose type has changed', () => {
  const [OLD, NEW] = [{ from: 'Ada' }, { from: { name: '' } }];

  /** A tab that loads the build with these defaults. */
  async function load(app, defaults) {
    const tab = await app.join();
    tab.run(listenForFailures);
    const mail = tab.run(() => open(version('Mail', defaults)));
    await app.settle();
    return Object.assign(tab, { mail });
  }

  test('is reported at each flip, in the tabs whose data it changes', async () => {
    const [app, idle] = await appWith(1);
    const old = await load(app, OLD);
    const next = await load(app, NEW);
    expect([old.mail.from, disagreements(next)]).toEqual([NEW.from, []]);
    expect(disagreements(old)).toEqual([expect.stringMatching(/PersistenceV2\["doc"\]\.from.*reload.*`migrations`/)]);

    const reloaded = await load(app, OLD);
    expect([next.mail.from, disagreements(next).length, disagreements(reloaded)]).toEqual(['Ada', 1, []]);
    await load(app, NEW);
    expect([old, next, reloaded, idle].map((tab) => disagreements(tab).length)).toEqual([3, 2, 1, 0]);
  });

  test('is reported in a context that connected without a creator', async () => {
    const [app, ability] = await appWith(1);
    const { mail } = await load(app, OLD);
    ability.run(() => PersistenceV2.connect(mail.constructor, 'doc'));
    await load(app, NEW);
    expect(disagreements(ability)).toHaveLength(1);
  });

  test('is reported once for many items, as is a field that has become a function', async () => {
    const [app, a, b] = await appWith(2);
    const inbox = (defaults) => open(version('Inbox', { all: [] }, { types: { all: version('Mail', defaults) } }));
    a.run(() => inbox(OLD).all.push(...Array.from({ length: 5 }, () => ({ ...OLD }))));
    await app.settle();
    b.run(() => inbox(() => ({ from() {} })));
    await app.settle();
    expect(disagreements(a)).toEqual([expect.stringContaining('all[2].from and 2 more')]);
  });

  test('is not reported for a write, even of the value that was once set aside', async () => {
    const [app] = await appWith(1);
    (await load(app, OLD)).mail.from = null;
    await app.settle();
    const [a, b] = [await load(app, NEW), await load(app, NEW)];
    for (const from of [null, { name: 'Bo' }, 'text', null, []]) {
      a.mail.from = from;
      await app.settle();
    }
    expect([b.mail.from, a.errors, b.errors]).toEqual([[], [], []]);
  });

  test('is not reported to the context that restores it in a transaction', async () => {
    const [app, next] = await appWith(1);
    const old = await load(app, OLD);
    const type = version('Mail', NEW);
    await next.complete(() => transaction(() => open(type)));
    expect([disagreements(old).length, disagreements(next)]).toEqual([1, []]);
  });
});

describe.each([
  ['PersistenceV2', open],
  ['AppStorageV2', (type) => AppStorageV2.connect(type, 'doc', () => new type())],
])('an item that the old build adds in %s', (_, connect) => {
  /** Loads a build whose items have these defaults, and may hold more items. */
  async function load(app, defaults, held = [], tab = undefined) {
    tab ??= await app.join();
    const Item = version('Item', defaults);
    const Board = version('Board', { held, draft: null }, { types: { held: Item } });
    const board = tab.run(() => connect(Board));
    await app.settle();
    return Object.assign(tab, { Item, board });
  }

  async function builds(gained, held = []) {
    const [app] = await appWith(0);
    const old = await load(app, { title: '' }, held);
    return [app, old, await load(app, () => ({ title: '', ...gained() }), held)];
  }

  test.each([
    ['an array', [], (board, item) => board.held.push(item), (held) => held[0]],
    ['a new array', [], (board, item) => (board.held = [[item]]), (held) => held[0][0]],
    ['a Set', new Set(), (board, item) => board.held.add(item), (held) => [...held][0]],
    ['a Map', new Map(), (board, item) => board.held.set('k', item), (held) => held.get('k')],
    ['a field', null, (board, item) => (board.held = item), (held) => held],
  ])('to %s has the new fields before a watcher sees it', async (_, held, add, itemIn) => {
    const [app, old, next] = await builds(() => ({ tags: ['new'] }), held);
    const seen = [];
    const read = () => JSON.stringify(next.board.held, (_, each) => (each?.size ? [...each] : each));
    next.run(() => watch(read, () => seen.push([...itemIn(next.board.held).tags])));
    old.run(() => add(old.board, Object.assign(new old.Item(), { title: 'tea' })));
    await app.settle();
    itemIn(next.board.held).tags.push('more');
    await app.settle();
    expect([seen[0], old.errors, next.errors]).toEqual([['new'], [], []]);
    expect({ ...itemIn(old.board.held) }).toEqual({ title: 'tea', tags: ['new', 'more'] });
  });

  test('gets them in an array that the new build has made, also in a transaction', async () => {
    const [app, old, next] = await builds(() => ({ done: false }));
    for (const write of [(work) => work(), transaction]) {
      await next.complete(async () => write(() => (next.board.held = [])));
      old.board.held.push(new old.Item());
      await app.settle();
      expect(next.board.held[0].done).toBe(false);
    }
  });

  test('gets them when it is moved in from another field, and not before', async () => {
    const [app, old, next] = await builds(() => ({ done: false }));
    old.board.draft = new old.Item();
    await app.settle();
    expect(next.board.draft.done).toBeUndefined();
    old.board.held.push(old.board.draft);
    await app.settle();
    expect(next.board.draft.done).toBe(false);
  });

  test('gets them, and the class, if it is plain or was there before', async () => {
    const [app] = await appWith(0);
    const old = await load(app, { title: '' });
    old.board.held.push(new old.Item());
    await app.settle();
    const next = await load(app, { title: '', done: false });
    old.board.held.push({ title: 'plain' });
    await app.settle();
    expect(next.board.held.map((item) => [item instanceof next.Item, item.done])).toEqual(Array(2).fill([true, false]));
  });

  test('gets them after the new build has lost the race to create the key', async () => {
    const [app, a, b] = await appWith(2);
    b.paused = true;
    const old = await load(app, { title: '' }, [], a);
    old.board.held.push(new old.Item());
    const next = await load(app, { title: '', done: false }, [], b);
    b.paused = false;
    await app.settle();
    old.board.held.push(new old.Item());
    await app.settle();
    expect(next.board.held.map(({ done }) => done)).toEqual([false, false]);
  });

  test('gets the new fields of an instance in its defaults', async () => {
    const [app] = await appWith(0);
    const withAuthor = (fields, Author = version('Author', fields)) => load(app, () => ({ by: new Author() }));
    const [old, next] = [await withAuthor({ name: 'Ada' }), await withAuthor({ name: '', links: [] })];
    old.board.held.push(new old.Item());
    await app.settle();
    expect({ ...next.board.held[0].by }).toEqual({ name: 'Ada', links: [] });
  });

  test.each(['before', 'after'])('keeps a write to the field that is ordered %s the default', async (order) => {
    const [app, old, next] = await builds(() => ({ done: 'default' }));
    old.board.held.push({ title: 'tea' });
    next.paused = true;
    await app.settle();
    while (next.receive()) await Promise.resolve();
    await app.settle();
    expect(next.board.held[0].done).toBe('default');
    old.board.held[0].done = 'written';
    if (order === 'after') [old.paused, next.paused] = [true, false];
    await app.settle();
    old.paused = next.paused = false;
    await app.settle();
    expect([old, next].map(({ board }) => board.held[0].done)).toEqual(['written', 'written']);
  });

  test('ends up with one default in two tabs of the new build, and what each wrote into it', async () => {
    let ids = 0;
    const gained = () => ({ id: ++ids, tags: [] });
    const [app, old, a] = await builds(gained);
    const b = await load(app, () => ({ title: '', ...gained() }));
    for (const [n, { board, ...tab }] of [a, b].entries()) {
      const push = () => board.held[0].tags.push(n);
      tab.thread.enter(() => watch(() => board.held.length, push));
    }
    old.board.held.push(new old.Item());
    await app.settle();
    expect(a.board.held).toEqual(b.board.held);
    expect(a.board.held[0].tags.toSorted()).toEqual([0, 1]);
  });
});

test('an item with all its fields runs one constructor for its class, and sends nothing', async () => {
  const [app, a, b] = await appWith(2);
  let made = 0;
  const Item = version('Item', () => ({ n: ++made, call() {} }));
  const Board = version('Board', { held: [] }, { types: { held: Item } });
  const [board] = [a, b].map((tab) => tab.run(() => open(Board)));
  await app.settle();
  const sent = b.batches().length;
  made = 0;
  for (let n = 0; n < 10; n++) {
    board.held.push(new Item());
    await app.settle();
  }
  expect([made, b.batches().length]).toEqual([11, sent]);
});

test('an item that defaultSubCreator covers gets its new fields, which may refer to it, and are saved', async () => {
  const [app, a, b] = await appWith(2);
  class Item extends version('Base', { title: '' }) {
    view = { of: this };
  }
  const list = a.run(() => openGlobal(Array));
  await app.settle();
  const same = b.run(() => openGlobal(Array, 'doc', { defaultSubCreator: () => new Item() }));
  list.push({ title: 'tea' });
  await app.settle();
  expect([same[0].view.of === same[0], list[0].view.of === list[0]]).toEqual([true, true]);
  a.run(() => PersistenceV2.save('doc'));
  expect(await inNextRun(app, () => openGlobal(Array)[0].view.of.title)).toBe('tea');
});

test('two builds whose defaults each lack a field of the other come to rest', async () => {
  const [app, a, b] = await appWith(2);
  const tabs = [a, b].map((tab, n) => {
    const [mine, theirs] = n ? ['left', 'right'] : ['right', 'left'];
    const Twig = version('Twig', () => ({ [mine]: {} }));
    for (const field of [mine, theirs]) Type(Twig)(Twig.prototype, field);
    return tab.run(() => open(version('Tree', { held: [] }, { types: { held: Twig } })));
  });
  await app.settle();
  tabs[0].held.push({});
  await app.settle();
  expect(JSON.parse(JSON.stringify(tabs[0].held))).toEqual([{ left: {} }]);
});

test('a constructor that throws is warned of once, and the items arrive', async () => {
  const [app, a, b] = await appWith(2);
  class Strict {
    constructor(text) {
      this.length = text.length;
    }
  }
  const Board = version('Board', { held: [] }, { types: { held: Strict } });
  const boards = [a, b].map((tab) => tab.run(() => open(Board)));
  await app.settle();
  boards[0].held.push(new Strict('a'), new Strict('bc'));
  await app.settle();
  expect([boards[1].held, b.errors]).toEqual([[{ length: 1 }, { length: 2 }], []]);
  expect(catchWarnings().mock.calls.filter(([text]) => text.includes('Strict'))).toHaveLength(1);
});

test('a plain dictionary in a @Type field gains no fields in the tabs where it arrives', async () => {
  const [app, a, b] = await appWith(2);
  const type = version('Inbox', () => ({ byId: {} }), { types: { byId: version('Mail', { from: '' }) } });
  const [first, second] = [a.run(() => open(type)), b.run(() => open(type))];
  await app.settle();
  a.run(() => (first.byId = { m1: { from: 'Ada' } }));
  await app.settle();
  expect([{ ...first.byId }, { ...second.byId }]).toEqual(Array(2).fill({ m1: { from: 'Ada' } }));
});
