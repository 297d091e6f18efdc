import { Computed, ObservedV2, PersistenceV2, registerClass, saved, Trace, Type } from 'arkstage';
import { beforeEach, describe, expect, test } from 'vitest';
import { appWith, forceCompaction, SteeredApp } from '../support/steered-app.ts';
import { appAfter, inNextRun, listenForFailures, open, openGlobal, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

// The versions of a class share a name, which is warned of.
beforeEach(() => void catchWarnings());

/** One disk, and the runs of successive builds on it. */
class Releases {
  app = new SteeredApp();
  failures = [];

  /** Starts a run, does `work`, and saves. */
  async run(work) {
    this.app = this.app.restarted();
    const context = await this.app.join();
    this.failures = context.run(listenForFailures);
    const result = context.run(work);
    await this.app.settle();
    context.run(() => PersistenceV2.save('doc'));
    await this.app.settle();
    expect(context.errors).toEqual([]);
    return result;
  }
}

/** The first item of a collection, which `add` puts there if there is none. */
function itemOf(collection, add) {
  if (![...collection.values()].length) add(collection);
  return [...collection.values()][0];
}
const holder = (held, type) => open(version('Holder', { held }, { types: { held: type } }));

/** Ways to reach an instance of a class in a record. */
const PLACES = [
  ['at the top', (type) => open(type)],
  ['in a default', (type) => open(version('Holder', () => ({ plain: { held: new type() } }))).plain.held],
  ['in a @Type field', (type) => (holder(null, type).held ??= new type())],
  ['in a @Type array', (type) => itemOf(holder([], type).held, (list) => list.push(new type()))],
  ['in a @Type Set', (type) => itemOf(holder(new Set(), type).held, (set) => set.add(new type()))],
  ['in a @Type Map', (type) => itemOf(holder(new Map(), type).held, (map) => map.set(1, new type()))],
  [
    'from defaultSubCreator',
    (type) => itemOf(openGlobal(Array, 'doc', { defaultSubCreator: () => new type() }), (all) => all.push(new type())),
  ],
];

describe.each(PLACES)('an object %s', (_, reach) => {
  const openAs = (defaults, name = 'Note') => reach(version(name, defaults));

  /** Saves `values`, and has them restored once by the same class. */
  async function released(defaults, values) {
    const releases = new Releases();
    await releases.run(() => Object.assign(openAs(defaults), values));
    await releases.run(() => openAs(defaults));
    return releases;
  }

  test('gains, loses and reorders fields, and has them all when the old class returns', async () => {
    const old = { kept: 0, gone: '', goneList: [] };
    const values = { kept: 1, gone: 'x', goneList: [{ n: 1 }] };
    const releases = await released(old, values);
    const note = await releases.run(() => openAs({ added: [5], kept: 0 }));
    expect([note, releases.failures]).toEqual([{ ...values, added: [5] }, []]);
    note.added.push(6);
    await releases.app.settle();
    expect([await releases.run(() => openAs(old)), releases.failures]).toEqual([{ ...values, added: [5, 6] }, []]);
  });

  test.each([
    ['number to string', 0, 7, 'none'],
    ['string to Date', '', '2020', new Date(0)],
    ['object to number', {}, { deep: [1] }, 0],
    ['Array to Set', [], [{ n: 1 }], new Set([0])],
    ['Map to object', new Map(), new Map([[1, 2]]), { n: 0 }],
  ])('has a field retyped from %s, and keeps a value for each version', async (_, before, stored, after) => {
    const releases = await released({ field: before, other: 0 }, { field: stored, other: 1 });
    expect(await releases.run(() => openAs({ field: after, other: 0 }))).toEqual({ field: after, other: 1 });
    expect(releases.failures).toMatchObject([
      { key: 'doc', reason: 'serialization', message: expect.stringContaining('field') },
    ]);
    for (const [defaultValue, field] of [
      [after, after],
      [before, stored],
      [after, after],
      [before, stored],
    ]) {
      const note = await releases.run(() => openAs({ field: defaultValue, other: 0 }));
      expect([note, releases.failures]).toEqual([{ field, other: 1 }, []]);
    }
  });

  test('keeps values of any type while the defaults stay as they were', async () => {
    const defaults = { a: 0, b: '', c: [], d: {}, e: null, f: [1], g: 0 };
    const releases = await released(defaults, {});
    const values = { a: 'auto', b: ['x'], c: null, d: 5, e: { n: 1 }, f: undefined, g: null };
    await releases.run(() => Object.assign(openAs(defaults), values));
    expect([await releases.run(() => openAs(defaults)), releases.failures]).toEqual([values, []]);
  });

  test('has fields turned into code, and back', async () => {
    const [old, values] = [
      { price: 0, total: 0, label: '', print: '' },
      { price: 2, total: 9, label: 'old', print: 'old' },
    ];
    const releases = await released(old, values);
    @ObservedV2
    class Note {
      @Trace price = 0;
      @Computed get total() {
        return this.price * 2;
      }
      get label() {
        return `costs ${this.price}`;
      }
      print() {
        return 'printed';
      }
    }
    const note = await releases.run(() => reach(Note));
    expect([note.total, note.label, note.print(), releases.failures.length]).toEqual([4, 'costs 2', 'printed', 1]);
    expect(await releases.run(() => openAs(old))).toEqual(values);
  });

  test('has fields moved between a base class and its subclass', async () => {
    const split = (inherited, own) => reach(version('Note', own, { base: version('Base', inherited) }));
    const releases = new Releases();
    await releases.run(() => Object.assign(split({ down: 0 }, { up: 0 }), { down: 1, up: 2 }));
    const note = await releases.run(() => split({ up: 0 }, { down: 0 }));
    note.up++;
    await releases.app.settle();
    expect([await releases.run(() => openAs({ up: 0, down: 0 })), releases.failures]).toEqual([{ down: 1, up: 3 }, []]);
  });

  test('has its class renamed', async () => {
    const releases = await released({ n: 0 }, { n: 1 });
    const renamed = version('Memo', { n: 0, added: 2 });
    const note = await releases.run(() => reach(renamed));
    expect([note instanceof renamed, note, releases.failures]).toEqual([true, { n: 1, added: 2 }, []]);
  });

  test('has a field turned into a function, and back', async () => {
    const releases = await released({ format: '' }, { format: 'short' });
    const note = await releases.run(() => openAs(() => ({ format: () => 'called' })));
    expect(note.format()).toBe('called');
    expect(await releases.run(() => openAs({ format: '' }))).toEqual({ format: 'short' });
  });
});

describe('a value that does not fit', () => {
  async function appWithNumber() {
    const releases = new Releases();
    await releases.run(() => Object.assign(open(version('Note', { id: 0, tags: new Set() })), { id: 7 }).tags.add('a'));
    return releases.app.restarted();
  }

  test('is given to the callback as JSON, from which it can be converted', async () => {
    const app = await appWithNumber();
    const type = version('Note', { id: '', tags: new Set() });
    const context = await app.join();
    const stored = [];
    context.run(() =>
      PersistenceV2.notifyOnError((_key, _reason, _message, oldValue) => {
        stored.push(JSON.parse(oldValue));
        open(type).id = `#${stored[0].id}`;
      }),
    );
    expect([context.run(() => open(type).id), stored]).toEqual(['#7', [{ id: 7, tags: ['a'] }]]);
  });

  test('goes to onError if there is no callback, and nothing is written', async () => {
    const app = await appWithNumber();
    const context = await app.join();
    context.run(() => open(version('Note', { id: '', added: 1 })));
    await app.settle();
    expect([context.errors, app.disk.writes]).toMatchObject([[{ code: 140107 }], []]);
  });

  test('may be the whole record, which returns with its type', async () => {
    const releases = new Releases();
    await releases.run(() => open(Array).push('kept'));
    expect([await releases.run(() => open(Map).size), releases.failures.length]).toEqual([0, 1]);
    expect(await releases.run(() => open(Array))).toEqual(['kept']);
  });

  test('is kept for each of the types that its field has had', async () => {
    const releases = new Releases();
    const openAs = (id) => open(version('Note', { id }));
    await releases.run(() => Object.assign(openAs(0), { id: 7 }));
    await releases.run(() => Object.assign(openAs(''), { id: 'seven' }));
    await releases.run(() => openAs([]).id.push(7));
    const ids = [];
    for (const id of [0, '', []]) ids.push(await releases.run(() => openAs(id).id));
    expect(ids).toEqual([7, 'seven', [7]]);
  });

  test('is told only by its structure in items that were never restored', async () => {
    const releases = new Releases();
    const old = version('Note', { id: 7, tags: ['a'] });
    await releases.run(() => holder([], old).held.push(new old()));
    const { held } = await releases.run(() => holder([], version('Note', { id: '', tags: '' })));
    expect([held, releases.failures.length]).toEqual([[{ id: 7, tags: '' }], 1]);
  });

  describe.each([
    ['', () => {}],
    [', after compaction', forceCompaction],
  ])('for a page that connected before it started%s', (_, disturb) => {
    test.each([
      ['nothing', {}, { id: '', added: 1 }],
      ['the gained field', { added: 2 }, { id: '', added: 2 }],
    ])('and wrote %s is quarantined', async (_, writes, expected) => {
      const releases = Object.assign(new Releases(), { app: await appWithNumber() });
      const page = releases.app.context();
      const note = page.run(() => Object.assign(open(version('Note', { id: '', added: 1 })), writes));
      await page.run(disturb);
      await page.join();
      expect(note).toEqual({ ...expected, tags: new Set(['a']) });
      page.run(() => PersistenceV2.save('doc'));
      await releases.app.settle();
      expect(await releases.run(() => open(version('Note', { id: 0 })).id)).toBe(7);
    });
  });
});

test('a key that was deleted from a plain default stays deleted, and a gained one appears', async () => {
  const releases = new Releases();
  await releases.run(() => delete open(version('Note', { flags: { a: 1, b: 1 } })).flags.a);
  const { flags } = await releases.run(() => open(version('Note', { flags: { a: 1, b: 2, c: 3 } })));
  expect(flags).toEqual({ b: 1, c: 3 });
});

describe('@Type', () => {
  test('is needed for gained fields, but not for the class, where there is no default', async () => {
    const releases = new Releases();
    const openList = () => open(version('Holder', { held: [] })).held;
    await releases.run(() => openList().push(new (version('Note', { n: 1 }))()));
    const type = version('Note', { n: 0, added: 2 });
    const [bare] = await releases.run(openList);
    expect([bare instanceof type, bare]).toEqual([true, { n: 1 }]);
    expect((await releases.run(() => holder([], type))).held).toEqual([{ n: 1, added: 2 }]);
  });

  test('is inherited, builds with no arguments and only at a restore, and leaves primitives alone', async () => {
    const calls = [];
    class Part {
      constructor(...args) {
        calls.push(args);
      }
    }
    const base = version('Base', { part: null, none: null, n: 0 }, { types: { part: Part, none: Part, n: Part } });
    const releases = new Releases();
    await releases.run(() => Object.assign(open(version('Note', {}, { base })), { part: { size: 1 }, n: 2 }));
    expect(calls).toEqual([]);
    const note = await releases.run(() => open(version('Note', {}, { base })));
    expect([note, note.part instanceof Part, calls]).toEqual([{ part: { size: 1 }, none: null, n: 2 }, true, [[]]]);
  });

  test('keeps an item of a subclass as that', async () => {
    const shape = version('Shape', { x: 0 });
    const circle = version('Circle', { r: 0 }, { base: shape });
    const releases = new Releases();
    await releases.run(() => holder([], shape).held.push(Object.assign(new circle(), { r: 2 }), new shape()));
    const { held } = await releases.run(() => holder([], shape));
    expect([held, held.map((item) => item instanceof circle)]).toEqual([
      [{ x: 0, r: 2 }, { x: 0 }],
      [true, false],
    ]);
  });

  test('gives each item a gained object of its own, at any depth of a tree', async () => {
    const tree = (more) => {
      const type = version('Tree', { children: [], ...more });
      Type(type)(type.prototype, 'children');
      return open(type);
    };
    const releases = new Releases();
    await releases.run(() => tree({}).children.push({ children: [{ children: [] }] }, { children: [] }));
    const { children } = await releases.run(() => tree({ marks: [] }));
    children[0].marks.push(1);
    expect([children[0].marks, children[0].children[0].marks, children[1].marks]).toEqual([[1], [], []]);
  });
});

test('a class that keeps its registered name keeps its key and its stored instances', async () => {
  const releases = new Releases();
  const build = (type) => {
    registerClass(type, 'Stable');
    return PersistenceV2.connect(type, () => new type());
  };
  const before = version('Before', { next: null });
  await releases.run(() => Object.assign(build(before), { next: new before() }));
  const after = version('After', { next: null });
  expect((await releases.run(() => build(after))).next).toBeInstanceOf(after);
});

describe('two builds that are open at once', () => {
  async function twoTabs(defaults, values) {
    const releases = new Releases();
    await releases.run(() => Object.assign(open(version('Note', defaults)), values));
    const app = releases.app.restarted();
    releases.app = app;
    return [releases, await app.join(), await app.join()];
  }
  const openIn = (context, defaults) => context.run(() => open(version('Note', defaults)));

  test('share the fields that they have in common, and keep those of each other', async () => {
    const [releases, a, b] = await twoTabs({ both: 0, onlyOld: 0 }, { both: 1 });
    const [old, next] = [openIn(a, { both: 0, onlyOld: 0 }), openIn(b, { both: 0, onlyNew: 0 })];
    old.onlyOld = 2;
    next.onlyNew = 3;
    const later = await inNextRun(releases.app, () => open(version('Note', {})));
    expect([old, next, later]).toEqual(Array(3).fill({ both: 1, onlyOld: 2, onlyNew: 3 }));
  });

  test.each([
    ['gained', {}],
    ['retyped', { list: 7 }],
  ])('and both fill in a %s field keep what each wrote into it', async (_, old) => {
    const [releases, a, b] = await twoTabs(old, {});
    const notes = [a, b].map((context) => openIn(context, { list: [] }));
    for (const [index, note] of notes.entries()) note.list.push(index);
    await releases.app.settle();
    expect(notes.map(({ list }) => list.toSorted().join())).toEqual(['0,1', '0,1']);
    expect(await releases.run(() => open(version('Note', { list: 0 })).list)).toBe(old.list ?? 0);
  });

  test('give an object that was connected without a creator its gained fields once one is passed', async () => {
    const [releases, a, b] = await twoTabs({ n: 0 }, { n: 1 });
    openIn(a, { n: 0 });
    await releases.app.settle();
    const type = version('Note', { n: 0, added: [2] });
    const bare = b.run(() => PersistenceV2.connect(type, 'doc'));
    expect(b.run(() => open(type))).toBe(bare);
    expect(bare).toEqual({ n: 1, added: [2] });
  });

  test('and create a key at once each have their own fields', async () => {
    const app = new SteeredApp();
    const [a, b] = [await app.join(), await app.join()];
    const [old, next] = [openIn(a, { both: 1 }), openIn(b, { both: 2, list: [] })];
    next.list.push('mine');
    await app.settle();
    expect([next, old.both, b.errors]).toEqual([{ both: 1, list: ['mine'] }, 1, []]);
  });

  test.each([
    ['before', (tabs) => tabs],
    ['after', (tabs) => tabs.reverse()],
  ])("keep the old one's write that reaches the hub just %s the new one retypes the field", async (_, order) => {
    const [releases, ...tabs] = await twoTabs({ id: 0 }, { id: 7 });
    const [a, b] = order(tabs);
    const old = openIn(a, { id: 0 });
    await releases.app.settle();
    old.id = 8;
    openIn(b, { id: '' });
    await releases.app.settle();
    await releases.run(() => open(version('Note', { id: '' })));
    expect(await releases.run(() => open(version('Note', { id: 0 })).id)).toBe(8);
  });
});

const openNote = (defaults) => open(version('Note', defaults));

describe.each([
  ['', () => {}],
  [', after compaction', forceCompaction],
])('a page that connects before it starts%s', (_, disturb) => {
  test('keeps what it wrote into a gained object', async () => {
    const app = await appAfter(() => openNote({ n: 1 }));
    const page = app.context();
    const note = page.run(() => openNote({ n: 0, added: [] }));
    note.added.push('early');
    await page.run(disturb);
    await page.join();
    expect([note.added, page.errors]).toEqual([['early'], []]);
    expect(await inNextRun(app, () => openNote({ n: 0, added: [] }).added)).toEqual(['early']);
  });
});

test.each([
  ['a value of a union', 0, 'auto', []],
  ['a value whose default was null', null, { name: 'Ada' }, ''],
])('%s returns with the old class, after a version that it did not fit', async (_, before, field, after) => {
  const releases = new Releases();
  await releases.run(() => Object.assign(openNote({ field: before }), { field }));
  expect(await releases.run(() => openNote({ field: after }).field)).toEqual(after);
  expect(await releases.run(() => openNote({ field: before }).field)).toEqual(field);
});

test('a field whose default got another class keeps that class, while the old one is still loaded', async () => {
  const releases = new Releases();
  const held = (type) => open(version('Holder', () => ({ held: new type() }))).held;
  await releases.run(() => held(version('Note', { n: 1 })));
  const memo = version('Memo', { n: 0 });
  expect(await releases.run(() => held(memo))).toBeInstanceOf(memo);
  expect(await releases.run(() => held(memo))).toBeInstanceOf(memo);
});

test('a traced write to a field that only the loser of a race to create the key has is saved', async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => openNote({ both: 1 }));
  const note = b.run(() => openNote({ both: 2, list: [] }));
  note.list.push('mine');
  await app.settle();
  await b.complete(saved);
  expect([note.list, b.errors]).toEqual([['mine'], []]);
  expect(await inNextRun(app, () => openNote({ list: [] }).list)).toEqual(['mine']);
});

test('a push survives the restore, in the same run, of another key that holds the array', async () => {
  @ObservedV2
  class Log {
    @Trace lines = [];
  }
  @ObservedV2
  class Editor {
    log = open(Log, 'log');
  }
  const app = await appAfter(() => open(Editor, 'editor'));
  const [a, b] = [await app.join(), await app.join()];
  const log = a.run(() => {
    const log = open(Log, 'log');
    log.lines.push('started');
    open(Editor, 'editor');
    return log;
  });
  await app.settle();
  const seen = [[...log.lines], b.run(() => [...open(Log, 'log').lines])];
  a.run(() => log.lines.push('next'));
  await app.settle();
  expect([...seen, await inNextRun(app, () => [...open(Log, 'log').lines])]).toEqual([
    ['started'],
    ['started'],
    ['started', 'next'],
  ]);
});

test('an instance of the base class stays one where the default is of a subclass', async () => {
  @ObservedV2
  class User {
    @Trace name = '';
    get isGuest() {
      return false;
    }
  }
  @ObservedV2
  class Guest extends User {
    override get isGuest() {
      return true;
    }
  }
  @ObservedV2
  class Login {
    @Type(User) @Trace user: User = new Guest();
  }
  const app = await appAfter(() => {
    open(Login).user = Object.assign(new User(), { name: 'Ada' });
  });
  expect(await inNextRun(app, () => [open(Login).user.name, open(Login).user.isGuest])).toEqual(['Ada', false]);
});

test.each(['null', 'Circle'])(
  'an object of a class that the user chose keeps it when the default changes from %s',
  async (from) => {
    @ObservedV2
    class Circle {
      @Trace r = 1;
    }
    @ObservedV2
    class Square {
      @Trace side = 1;
    }
    @ObservedV2
    class Star {
      @Trace points = 5;
    }
    const old = (() => {
      @ObservedV2
      class Pen {
        @Trace shape: object = from === 'null' ? null : new Circle();
      }
      return Pen;
    })();
    const app = await appAfter(() => {
      open(old).shape = new Square();
    });
    @ObservedV2
    class Pen {
      @Trace shape: object = new Star();
    }
    expect(await inNextRun(app, () => open(Pen).shape.constructor.name)).toBe('Square');
  },
);

test('a key that was deleted from a plain default of a @Type item stays deleted', async () => {
  @ObservedV2
  class Mail {
    @Trace flags: Record<string, boolean> = { unread: true };
  }
  @ObservedV2
  class Inbox {
    @Type(Mail) @Trace mails = [];
  }
  const app = await appAfter(() => {
    open(Inbox).mails.push(new Mail());
    open(Inbox).mails[0].flags = { starred: true };
  });
  expect(await inNextRun(app, () => ({ ...open(Inbox).mails[0].flags }))).toEqual({ starred: true });
});

test('two fields with one default both gain fields', async () => {
  const build = (gains) => {
    @ObservedV2
    class Page {
      @Trace url = '';
      constructor() {
        if (gains) this.tags = [];
      }
    }
    @ObservedV2
    class Tabs {
      @Type(Page) @Trace home = new Page();
      @Type(Page) @Trace current = this.home;
    }
    return [Tabs, Page];
  };
  const [Old, OldPage] = build(false);
  const app = await appAfter(() => {
    open(Old).current = new OldPage();
  });
  const [New] = build(true);
  expect(await inNextRun(app, () => [open(New).home.tags, open(New).current.tags])).toEqual([[], []]);
});

test('a @Type item may connect its own store in a field initialiser', async () => {
  let made = 0;
  @ObservedV2
  class Todo {
    @Trace text = '';
    store = ++made && open(Todos);
  }
  @ObservedV2
  class Todos {
    @Type(Todo) @Trace all = [];
  }
  const app = await appAfter(() => open(Todos).all.push(new Todo(), new Todo()));
  made = 0;
  const next = await app.join();
  const todos = next.run(() => open(Todos));
  expect([made, next.errors, todos.all[1].store === todos]).toEqual([2, [], true]);
});

test('items of several classes under one @Type keep their classes', async () => {
  const [Cat, Dog] = [version('Cat', { lives: 9 }), version('Dog', { tricks: 0 })];
  const app = await appAfter(() => holder([], Cat).held.push(new Cat(), new Dog()));
  const pets = await inNextRun(app, () => holder([], Cat).held);
  expect([pets[0] instanceof Cat, pets[1] instanceof Dog, { ...pets[1] }]).toEqual([true, true, { tricks: 0 }]);
});
