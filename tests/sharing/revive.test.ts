import {
  AppStorage,
  Computed,
  Monitor,
  Observed,
  ObservedV2,
  PersistentStorage,
  revive,
  Trace,
  Type,
  transaction,
  UIUtils,
} from 'arkstage';
import { expect, test } from 'vitest';
import { appWith } from '../support/steered-app.ts';
import { collectErrors, watched } from '../support/v2-classes.ts';
import { appAfter, codeOf, inNextRun, open, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

@ObservedV2
class Tag {
  @Trace name = '';
  @Trace colour = 'grey';
}

@ObservedV2
class Item {
  @Trace title = '';
  @Trace done = false;
  @Trace main = new Tag();
  @Type(Tag) @Trace tags: Tag[] = [];
  @Type(Item) @Trace next: Item = null;
  flags = { unread: true };
  shout = () => this.title.toUpperCase();

  @Computed get length() {
    return this.title.length;
  }
}

@ObservedV2
class Board {
  @Type(Item) @Trace items: Item[] = [];
}

/** The data, with the class of each object. */
const described = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (each?.constructor === Tag ? { isTag: true, ...each } : each)));

test.each([
  [{}],
  [
    {
      title: 'tea',
      extra: [1],
      main: { name: 'a' },
      tags: [{ colour: 'red' }, null, 3],
      next: { next: { done: true } },
    },
  ],
  [{ title: 7, done: null, flags: { starred: true } }],
  [{ title: ['x'], tags: 'a,b', main: new Date(0), flags: { unread: {} }, length: 1, shout: 'no' }],
])('%j gives what a restore does', async (data) => {
  collectErrors();
  const app = await appAfter(() => open(Board).items.push(structuredClone(data)));
  const restored = await inNextRun(app, () => open(Board).items);
  const revived = revive(Item, [data]);
  expect([described(revived), revived[0] instanceof Item]).toEqual([described(restored), true]);
});

test('the result is observed, and has the closures that its constructor made', async () => {
  const item = revive(Item, { title: 'tea', tags: [{}] });
  const seen = watched(() => item.length + item.tags[0].name);
  item.tags[0].name = 'hot';
  await Promise.resolve();
  expect([item.shout(), seen]).toEqual(['TEA', ['3hot']]);
  expect(revive(Item, Object.assign(new Item(), { title: 'a' })).shout()).toBe('A');
});

test('plain objects and collections are those that the constructor made, as in a restore', async () => {
  const heard = [];
  @ObservedV2
  class Note {
    @Trace tags = ['default'];
    @Trace seen = new Set([0]);
    @Trace at = new Date(0);
    @Trace style = { size: 1, bold: true, describe: () => `size ${this.style.size}` };
    view = { tags: this.tags, seen: this.seen, at: this.at };

    @Computed get count() {
      return this.tags.length;
    }

    @Monitor('tags.length', 'count')
    onTags() {
      heard.push(this.count);
    }
  }
  const Book = version('Book', { notes: [] }, { types: { notes: Note } });
  const data = () => ({ tags: ['a', 'b'], seen: new Set([1]), at: new Date(5), style: { size: 2 } });
  const app = await appAfter(() => open(Book).notes.push(data()));

  for (const note of [await inNextRun(app, () => open(Book).notes[0]), revive(Note, data())]) {
    await app.settle();
    const { tags, seen, at } = note.view;
    expect([[...tags], [...seen], +at, +note.at, note.count, heard]).toEqual([['a', 'b'], [1], 5, 5, 2, []]);
    expect([note.style.describe?.(), 'bold' in note.style]).toEqual(['size 2', false]);
  }
});

test('a plain object or a collection that instances share is not written to', () => {
  const [none, usual] = [[], { inner: { n: 0 } }];
  const Job = version('Job', () => ({ steps: none, options: usual }));
  const job = revive(Job, { steps: [1], options: { inner: { n: 1 } } });
  expect([job.steps, job.options, none, usual]).toEqual([[1], { inner: { n: 1 } }, [], { inner: { n: 0 } }]);
});

test('a default that is the instance itself takes the data of no other object', () => {
  @ObservedV2
  class Thread {
    @Trace title = '';
    @Trace first: Thread = this;
  }
  const reply = revive(Thread, { title: 'reply', first: { title: 'question' } });
  expect([reply.title, reply.first.title, reply.first instanceof Thread]).toEqual(['reply', 'question', true]);
});

test('@Type covers Sets, Maps and nested arrays, and other values are copied', () => {
  const Shelf = version('Shelf', { held: null }, { types: { held: Tag } });
  const other = [new Date(5), new Uint8Array([1]), new RangeError('bad'), 1n, Number.NaN, undefined];
  const shelf = revive(Shelf, { held: new Map([['k', new Set([[{ name: 'a' }]])]]), other });
  expect([...shelf.held.get('k')][0][0]).toBeInstanceOf(Tag);
  expect(shelf.other).toEqual(other);
  for (const n of [0, 1, 2]) expect(shelf.other[n]).not.toBe(other[n]);
});

test('shared references and cycles are kept, whichever path is met first', () => {
  const tag = { name: 'a' };
  const data = { loose: tag, tags: [tag], byTag: new Map([[tag, 1]]) };
  data.next = data;
  const [item, again] = revive(Item, [data, data]);
  expect([again === item, item.next === item, item.loose === item.tags[0]]).toEqual([true, true, true]);
  expect([item.loose instanceof Tag, item.byTag.get(item.loose)]).toEqual([true, 1]);
});

test('a long chain does not overflow the stack', () => {
  const Link = version('Link', { next: null, n: 1 });
  Type(Link)(Link.prototype, 'next');
  let data = null;
  for (let n = 0; n < 20_000; n++) data = { next: data };
  let sum = 0;
  for (let link = revive(Link, data); link; link = link.next) sum += link.n;
  expect(sum).toBe(20_000);
});

test('frozen or stored data is left as it is', () => {
  const frozen = Object.freeze({ tags: Object.freeze([Object.freeze({ name: 'a' })]), more: Object.freeze({ n: 1 }) });
  for (const data of [frozen, AppStorage.setAndRef('old', structuredClone(frozen)).get()]) {
    const item = revive(Item, data);
    item.tags[0].name = 'b';
    item.tags.push(new Tag());
    item.more.n++;
    expect([data, item.more.n]).toEqual([{ tags: [{ name: 'a' }], more: { n: 1 } }, 2]);
  }
});

test('a default that instances or fields share is not written to', () => {
  const nobody = new Tag();
  const Task = version('Task', () => {
    const first = new Tag();
    return { owner: nobody, first, second: first };
  });
  const [a, b] = revive(Task, [{ owner: { name: 'Ada' }, first: { name: '1' }, second: { colour: 'red' } }, {}]);
  expect([a.owner instanceof Tag, a.owner.name, b.owner === nobody, nobody.name]).toEqual([true, 'Ada', true, '']);
  expect([{ ...a.first }, { ...a.second }]).toEqual([
    { name: '1', colour: 'grey' },
    { name: '', colour: 'red' },
  ]);
});

test('a default from makeObserved stays traced', () => {
  const Log = version('Log', () => ({ options: UIUtils.makeObserved({ n: 0 }) }));
  expect(UIUtils.canBeObserved(revive(Log, { options: { n: 1 } }).options).reason).toContain('makeObserved');
});

test('a V1 instance gets the new class, and a subclass or another V2 class stays', () => {
  @Observed
  class OldTag {
    name = 'old';
  }
  const [Flag, Other] = [version('Flag', { level: 1 }, { base: Tag }), version('Other', { n: 1 })];
  const { tags } = revive(Item, { tags: [new OldTag(), new Flag(), new Other()] });
  expect(tags.map((tag) => [tag.constructor.name, tag.colour])).toEqual([
    ['Tag', 'grey'],
    ['Flag', 'grey'],
    ['Other', undefined],
  ]);
  expect(revive(OldTag, { extra: 1 })).toEqual({ name: 'old', extra: 1 });
});

test('no prototype is polluted', () => {
  catchWarnings();
  class Plain {
    inner = new Tag();
  }
  const attack = '"__proto__": { "polluted": 1 }, "constructor": { "prototype": { "polluted": 1 } }';
  const text = `{ ${attack}, "main": { ${attack} }, "inner": { ${attack} }, "flags": { ${attack} } }`;
  for (const type of [Item, Plain]) {
    const made = revive(type, JSON.parse(text));
    expect(made).toBeInstanceOf(type);
    for (const each of [made, made.main, made.inner, made.flags, new type(), {}]) expect(each.polluted).toBeUndefined();
  }
});

test('what does not fit is reported, with its value', () => {
  const errors = collectErrors();
  const [item] = revive(Item, [{ title: 'kept', tags: 'a,b', main: { name: ['x'] } }]);
  expect([item.title, item.tags, item.main.name]).toEqual(['kept', [], '']);
  expect(errors).toMatchObject([{ code: 140107, message: expect.stringContaining('data[0].tags, data[0].main.name') }]);
  expect(errors[0].cause).toEqual({ 'data[0].tags': 'a,b', 'data[0].main.name': ['x'] });
});

test('bad arguments are refused, and so is a value that no store takes when it is stored', () => {
  for (const data of [undefined, null, 'text', new Map(), () => {}]) expect(codeOf(() => revive(Item, data))).toBe(401);
  for (const type of [undefined, () => {}, Map]) expect(codeOf(() => revive(type, {}))).toBe(140103);
  const item = revive(Item, { link: new URL('https://example.com/') });
  expect(codeOf(() => open(Board).items.push(item))).toBe(140115);
});

test('a transaction runs again if the data has changed, reports once, and its result is shared and saved', async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => PersistentStorage.persistProp('items', [{ title: 'old', tags: 'a' }]));
  await app.settle();
  a.run(() => (AppStorage.get('items')[0].title = 'edited'));
  const board = b.run(() => open(Board));
  let runs = 0;
  await b.complete(() =>
    transaction(() => {
      runs++;
      board.items = revive(Item, AppStorage.get('items'));
    }),
  );
  const read = () => open(Board).items.map((item) => [item instanceof Item, item.title, item.done]);
  expect([runs, b.errors.map(({ code }) => code)]).toEqual([2, [140107]]);
  expect([a.run(read), b.run(read), await inNextRun(app, read)]).toEqual(Array(3).fill([[true, 'edited', false]]));
});

test('a transaction that writes nothing still reports', async () => {
  const [, page] = await appWith(1);
  await page.complete(() => transaction(() => revive(Item, { tags: 'a' })));
  expect(page.errors).toMatchObject([{ code: 140107 }]);
});

test('a @Type field whose default is a plain object stays plain, as in a restore', () => {
  @ObservedV2
  class Index {
    @Type(Tag) @Trace byId = {};
  }
  expect(revive(Index, { byId: { a: { name: 'x' } } }).byId).toStrictEqual({ a: { name: 'x' } });
});
