import {
  AppStorage,
  AppStorageV2,
  Computed,
  ObservedV2,
  PersistenceV2,
  PersistentStorage,
  saved,
  Trace,
  Type,
  UIUtils,
  watch,
} from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { appWith, forceCompaction, SteeredApp } from '../support/steered-app.ts';
import { appAfter, codeOf, inNextRun, listenForFailures, METHODS, open, openGlobal } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

@ObservedV2
class Task {
  @Trace text = '';
  memo = '';
  shout = () => this.text.toUpperCase();
}
@ObservedV2
class Doc {
  @Trace title = '';
  @Trace tags = [];
  @Trace extra = null;
  @Trace subtitle?: string;
  @Type(Task) @Trace tasks = [];
  main = new Task();
  draft = '';
  loose = null;
  @Computed get heading() {
    return `# ${this.title}`;
  }
}
const task = (text) => Object.assign(new Task(), { text });
const doc = () => open(Doc);
const remove = () => PersistenceV2.remove('doc');
const save = () => PersistenceV2.save('doc');
const onDisk = (app, key = 'doc') => inNextRun(app, () => open(Doc, key));
const appWithSavedDoc = () => appAfter(() => Object.assign(doc(), { title: 'saved', tags: ['saved'] }));
const DISTURBANCES = [
  ['', () => {}],
  [', after compaction', forceCompaction],
];

describe.each(METHODS)('$name', ({ connect, area }) => {
  const connectDoc = () => connect(Doc, 'doc', () => new Doc());

  test('writes a new key once, and opens it in a later run without writing', async () => {
    const [app, context] = await appWith(1);
    context.run(connectDoc).title = 'saved';
    await app.settle();
    const next = app.restarted();
    const later = await next.join();
    expect(later.run(() => [PersistenceV2.keys(), codeOf(() => connect(Doc, 'doc'))])).toEqual([['doc'], 140104]);
    const made = new Doc();
    const { main } = made;
    expect(later.run(() => connect(Doc, 'doc', () => made))).toBe(made);
    expect([made.heading, made.main === main]).toEqual(['# saved', true]);
    await later.complete(saved);
    expect([app.disk.writes, next.disk.writes]).toEqual([[[`v2:${area}:doc`]], []]);
  });

  test('keeps every kind of value, with shared references and cycles', async () => {
    const values = () => [
      [null, undefined, Number.NaN, -0, Number.POSITIVE_INFINITY, 10n ** 30n, '§1', Object(1)],
      [new Date(5), new Set([1, '1']), new Map([[1, [new Map([['a', {}]])]]]), Uint8Array.of(1)],
    ];
    const app = await appAfter(() => {
      const value = connectDoc();
      Object.assign(value, { extra: values(), loose: value, tasks: [value.main, value.main] });
    });
    const restored = await inNextRun(app, connectDoc);
    expect(restored.extra).toEqual(values());
    expect(restored.loose).toBe(restored);
    expect(restored.tasks.map((each) => each === restored.main)).toEqual([true, true]);
  });

  test('runs the creator once in each context, and needs none once a context has connected', async () => {
    const [app, a, b, c] = await appWith(3);
    a.run(connectDoc).main.text = 'hi';
    await app.settle();
    const creator = vi.fn(() => new Doc());
    const [first, second] = b.run(() => [connect(Doc, 'doc', creator), connect(Doc, 'doc', creator)]);
    expect([first === second, first.main.shout(), creator.mock.calls.length]).toEqual([true, 'HI', 1]);
    const bare = c.run(() => connect(Doc, 'doc'));
    expect([bare.heading, bare.main.text, c.run(connectDoc) === bare]).toEqual(['# ', 'hi', true]);
    const otherMethod = area === 'module' ? openGlobal : open;
    expect(c.run(() => [() => otherMethod(Doc), () => connect(Task, 'doc')].map(codeOf))).toEqual([140105, 140107]);
  });
});

describe('saving', () => {
  async function reopened() {
    const app = await appAfter(() => Object.assign(doc(), { tasks: [task('a')], extra: new Map(), loose: { n: 0 } }));
    const [a, b] = [await app.join(), await app.join()];
    const [mine, theirs] = [a.run(doc), b.run(doc)];
    await app.settle();
    return { app, a, b, mine, theirs };
  }

  test.each([
    ['a field', (value) => Object.assign(value, { title: 'x' }), { title: 'x' }],
    ['a field that never had a value', (value) => Object.assign(value, { subtitle: 'x' }), { subtitle: 'x' }],
    ['an array', (value) => value.tags.push(1, 2), { tags: [1, 2] }],
    ['the length of an array', (value) => Reflect.set(value.tasks, 'length', 0), { tasks: [] }],
    ['a Map', (value) => value.extra.set(1, 2), { extra: new Map([[1, 2]]) }],
    ['an item', (value) => Object.assign(value.tasks[0], { text: 'x' }), { tasks: [{ text: 'x' }] }],
    ['an object in an untraced field', (value) => Object.assign(value.main, { text: 'x' }), { main: { text: 'x' } }],
    ['makeObserved data', (value) => UIUtils.makeObserved(value.loose).n++, { loose: { n: 1 } }],
  ])("follows a traced change to %s, and takes another context's untraced change along", async (_, change, now) => {
    const { app, a, mine, theirs } = await reopened();
    theirs.draft = 'along';
    await app.settle();
    a.run(() => change(mine));
    expect(await onDisk(app)).toMatchObject({ ...now, draft: 'along' });
    expect(app.disk.writes).toEqual([['v2:module:doc']]);
  });

  test.each([
    ['a field', (value) => Object.assign(value, { draft: 'x' }), { draft: 'x' }],
    ['a field of an item', (value) => Object.assign(value.tasks[0], { memo: 'x' }), { tasks: [{ memo: 'x' }] }],
    ['a plain object', (value) => value.loose.n++, { loose: { n: 1 } }],
  ])('waits for save after an untraced change to %s, which is shared at once', async (_, change, now) => {
    const { app, a, b, mine, theirs } = await reopened();
    change(mine);
    await a.complete(saved);
    expect([theirs, app.disk.writes]).toMatchObject([now, []]);
    await b.complete(() => save() ?? saved());
    expect(await onDisk(app)).toMatchObject(now);
  });

  test.each([
    ['an array in an array', 'extra', () => [[0]], (value) => value[0].push(1)],
    ['a Set', 'extra', () => new Set([0]), (value) => value.clear()],
    ['a Date', 'extra', () => new Date(0), (value) => value.setTime(1)],
    ['a value of a Map', 'loose', () => new Map([[0, task('')]]), (value) => Reflect.set(value.get(0), 'text', 'x')],
    ['deep makeObserved data', 'loose', () => UIUtils.makeObserved({ list: [{ n: 0 }] }), (value) => value.list[0].n++],
  ])('follows a change to %s that was restored with no default', async (_, field, make, change) => {
    const app = await appAfter(() => Object.assign(doc(), { [field]: make() }));
    const context = await app.join();
    const value = context.run(doc)[field];
    await app.settle();
    context.run(() => change(value));
    await app.settle();
    expect(app.disk.writes).toEqual([['v2:module:doc']]);
  });

  test('by save finds a change inside a binary value, and undoes no write that races with it', async () => {
    const { app, a, mine, theirs } = await reopened();
    mine.loose = Uint8Array.of(0);
    await app.settle();
    mine.loose[0] = 1;
    theirs.draft = 'theirs';
    a.run(save);
    expect([(await onDisk(app)).loose, mine.draft]).toEqual([Uint8Array.of(1), 'theirs']);
  });

  test('by save finds fields that were added to, and deleted from, an instance', async () => {
    const { app, a, mine, theirs } = await reopened();
    mine.optional = 1;
    mine.tasks[0].due = new Date(2);
    a.run(save);
    expect([await onDisk(app), theirs]).toMatchObject(Array(2).fill({ optional: 1, tasks: [{ due: new Date(2) }] }));
    delete mine.optional;
    a.run(save);
    expect(await onDisk(app)).not.toHaveProperty('optional');
  });

  test('follows a traced change in an object from when an untraced field gets it until it lets go', async () => {
    const { app, mine, theirs } = await reopened();
    mine.loose.list = [];
    await app.settle();
    mine.loose.list.push(task('attached'));
    await app.settle();
    const [attached] = theirs.loose.list;
    expect(app.disk.writes).toEqual([]);
    attached.text = 'changed';
    expect((await onDisk(app)).loose.list).toMatchObject([{ text: 'changed' }]);
    Object.assign(mine, { loose: null, title: 'let go' });
    await app.settle();
    attached.text = 'outside';
    await app.settle();
    expect(app.disk.writes).toHaveLength(2);
  });

  test('leaves other records alone, with their untraced changes', async () => {
    const [app, context] = await appWith(1);
    const [one, two] = context.run(() => [doc(), open(Doc, 'two')]);
    await app.settle();
    [one.title, two.draft] = ['traced', 'untraced'];
    expect([(await onDisk(app, 'two')).draft, app.disk.writes.slice(1)]).toEqual(['', [['v2:module:doc']]]);
  });

  describe.each([
    ['another record', () => open(Doc, 'two'), 'v2:module:two'],
    [
      'a PersistentStorage key',
      () => PersistentStorage.persistProp('two', { main: null }) ?? AppStorage.get('two'),
      'prop:two',
    ],
  ])('an object that a record shares with %s', (_, second, diskKey) => {
    const appThatShared = () => appAfter(() => Object.assign(second(), { main: doc().main }));

    test.each([
      ['a traced change', () => Object.assign(doc().main, { text: 'new' }), { text: 'new' }],
      ['save', () => Object.assign(doc().main, { memo: 'new' }) && save(), { memo: 'new' }],
    ])('stays one, and is written to both by %s while only one is open', async (_, change, now) => {
      const app = await appThatShared();
      (await app.join()).run(change);
      const [theirs, mine] = await inNextRun(app, () => [second().main, doc().main]);
      expect(theirs).toBe(mine);
      expect([mine, app.disk.writes.flat().sort()]).toMatchObject([now, [diskKey, 'v2:module:doc'].sort()]);
    });

    test('outlives the record', async () => {
      const app = await appThatShared();
      (await app.join()).run(() => Object.assign(doc().main, { text: 'kept' }) && remove());
      expect([(await inNextRun(app, second)).main.text, app.disk.keys()]).toEqual(['kept', [diskKey]]);
    });
  });
});

describe.each([
  ['after it starts', (page, work) => page.join().then(() => page.run(work))],
  ['before it starts', (page, work) => Promise.all([page.run(work), page.join()]).then(([result]) => result)],
])('saved data beats a default that a page sets %s', (_, withDefault) => {
  const openWith = (fields, key = 'doc') => PersistenceV2.connect(Doc, key, () => Object.assign(new Doc(), fields));
  const SAVED = { tags: ['a'], extra: ['b'], loose: new Date(5), tasks: [{ text: 'c' }] };
  const savedDoc = (key) => Object.assign(open(Doc, key), structuredClone(SAVED), { tasks: [task('c')] });

  test.each([
    ['with sample items', () => ({ tags: ['x', 'y'], tasks: [task('x'), task('y')] })],
    ['that is frozen', () => ({ tags: Object.freeze(['x']) })],
    ['with one array in two fields', (list = []) => ({ tags: list, extra: list })],
  ])('%s', async (_, fields) => {
    catchWarnings();
    const app = await appAfter(() => Object.assign(savedDoc('doc'), { loose: null }));
    const value = await withDefault(app.context(), () => openWith(fields()));
    value.title = 'changed';
    const expected = { ...SAVED, loose: null, title: 'changed' };
    expect([value, await onDisk(app)]).toMatchObject([expected, expected]);
  });

  test('with an array that the default of another key holds too', async () => {
    const app = await appAfter(() => [savedDoc('doc'), savedDoc('two').tags.push('two')]);
    const tags = [];
    const values = await withDefault(app.context(), () => [openWith({ tags }), openWith({ tags }, 'two')]);
    for (const value of values) value.tags.push('new');
    const all = [...values, await onDisk(app), await onDisk(app, 'two')];
    expect(all.map((value) => value.tags.join())).toEqual(['a,new', 'a,two,new', 'a,new', 'a,two,new']);
  });

  test('that AppStorageV2 holds too', async () => {
    const app = await appAfter(() => savedDoc('doc'));
    const shared = () => AppStorageV2.connect(Doc, () => new Doc());
    const page = app.context();
    await withDefault(page, () => PersistenceV2.connect(Doc, 'doc', shared));
    page.run(doc).title = 'changed';
    expect(await onDisk(app)).toMatchObject({ ...SAVED, title: 'changed' });
  });

  test('that holds the object of another key', async () => {
    const opening = () => openWith({ loose: open(Doc, 'two') });
    const app = await appAfter(() => opening().loose.tags.push('inner'));
    const page = app.context();
    const value = await withDefault(page, opening);
    value.loose.tags.push('new');
    expect([value.loose === page.run(() => open(Doc, 'two')), (await onDisk(app, 'two')).tags.toSorted()]).toEqual([
      true,
      ['inner', 'new'],
    ]);
  });
});

describe('a collection for a value', () => {
  const connect = (type, make, defaultSubCreator?) => () =>
    PersistenceV2.globalConnect({ type, key: 'doc', defaultCreator: make, defaultSubCreator });

  describe.each([
    [Array, () => [0], (list) => list.splice(0, 1, 1), [1]],
    [Set, () => new Set([0]), (set) => set.delete(0), new Set()],
    [Map, () => new Map([[0, 0]]), (map) => map.set(1, 1).delete(0), new Map([[1, 1]])],
    [Date, () => new Date(0), (date) => date.setTime(1), new Date(1)],
  ])('%o', (type, make, change, changed) => {
    test.each(['first', 'later'])('saves by itself only through makeObserved, in a %s run', async (run) => {
      for (const isObserved of [true, false]) {
        const opening = connect(type, () => (isObserved ? UIUtils.makeObserved(make()) : make()));
        const app = run === 'first' ? new SteeredApp() : await appAfter(opening);
        const context = await app.join();
        const value = context.run(opening);
        await app.settle();
        change(value);
        expect(await inNextRun(app, opening)).toEqual(isObserved ? changed : make());
        context.run(save);
        expect(await inNextRun(app, opening)).toEqual(changed);
      }
    });
  });

  test.each([
    [Array, (items) => items],
    [Set, (items) => new Set(items)],
    [Map, (items) => new Map(items.entries())],
  ])('has each object of a %o built by defaultSubCreator, and saves its changes', async (type, holding) => {
    const app = await appAfter(connect(type, () => holding([{ text: 'a' }, 7, task('b')])));
    const opening = connect(type, () => UIUtils.makeObserved(holding([])), vi.fn(task));
    const [first, second, third] = (await app.join()).run(opening).values();
    expect([first instanceof Task, first.shout(), second, third.shout()]).toEqual([true, 'A', 7, 'B']);
    await app.settle();
    first.text = 'c';
    const plain = await inNextRun(app, connect(type, holding.bind(null, [])));
    expect([...plain.values()]).toMatchObject([{ text: 'c' }, 7, { text: 'b' }]);
  });

  test.each([
    ['null', () => null, 140104],
    ['undefined', () => undefined, 140104],
    ['a collection', () => [], 140103],
    ['an exception', () => JSON.parse('{'), 9900010],
  ])('keeps its items, and reports once, if defaultSubCreator gives %s', async (_, subCreator, code) => {
    const items = () => [{ n: 1 }, { n: 2 }];
    const context = await (await appAfter(connect(Array, items))).join();
    expect(context.run(connect(Array, () => [], subCreator))).toEqual(items());
    expect(context.errors).toMatchObject([{ code }]);
  });
});

describe('areas', () => {
  const AREAS = [4, 3, 2, 1, 0];

  /** One key, connected in another area in each run. */
  async function appWithEveryArea() {
    let app = await appWithSavedDoc();
    for (const areaMode of AREAS) {
      (await app.join()).run(() => openGlobal(Doc, 'doc', { areaMode }).tags.push(areaMode));
      await app.settle();
      app = app.restarted();
    }
    return app;
  }

  test('each keep their own value for a key, which is listed once', async () => {
    const app = await appWithEveryArea();
    expect(app.disk.keys()).toEqual(['el1', 'el2', 'el3', 'el4', 'el5', 'module'].map((area) => `v2:${area}:doc`));
    expect(await inNextRun(app, () => [PersistenceV2.keys(), doc().tags])).toEqual([['doc'], ['saved']]);
    for (const areaMode of AREAS) {
      expect(await inNextRun(app, () => openGlobal(Doc, 'doc', { areaMode }).tags)).toEqual([areaMode]);
    }
  });

  test("lose a connected key only where it is connected, another first from the module's, then from all", async () => {
    const app = await appWithEveryArea();
    const context = await app.join();
    const left = [];
    context.run(() => openGlobal(Doc, 'doc', { areaMode: 2 }));
    for (let count = 0; count < 3; count++) {
      await context.complete(() => remove() ?? saved());
      left.push(app.disk.keys().map((key) => key.split(':')[1]));
    }
    expect(left).toEqual([['el1', 'el2', 'el4', 'el5', 'module'], ['el1', 'el2', 'el4', 'el5'], []]);
  });
});

describe('contexts that connect at once', () => {
  test.each([
    ['a new key', () => new SteeredApp(), []],
    ['a saved key', appWithSavedDoc, ['saved']],
  ])('to %s keep their objects and all their writes', async (_, start, before) => {
    const app = await start();
    const [a, b] = [await app.join(), await app.join()];
    const [first, second] = [a.run(doc), b.run(doc)];
    first.tags.push('a');
    second.tags.push('b');
    second.main.text = 'b';
    for (const value of [await onDisk(app), first, second]) {
      expect([value.tags.toSorted(), value.main.shout()]).toEqual([['a', 'b', ...before], 'B']);
    }
    expect([b.run(doc) === second, a.errors, b.errors]).toEqual([true, [], []]);
  });

  test("have the loser's save count", async () => {
    const [app, a, b] = await appWith(2);
    a.run(doc);
    b.run(() => Object.assign(doc(), { draft: 'mine' }) && save());
    expect((await onDisk(app)).draft).toBe('mine');
  });

  test("in different areas both keep their writes, and agree on the key's object", async () => {
    const [app, a, b] = await appWith(2);
    const inArea = (areaMode) => () => openGlobal(Doc, 'doc', { areaMode });
    a.run(inArea(0)).tags.push('a');
    b.run(inArea(2)).tags.push('b');
    expect([...(await inNextRun(app, inArea(0))).tags, ...(await inNextRun(app, inArea(2))).tags]).toEqual(['a', 'b']);
    expect(b.run(inArea(2)).tags).toEqual(['a']);
  });
});

describe.each(DISTURBANCES)('a page that connects before it starts%s', (_, disturb) => {
  test.each([
    ['nothing saved', () => new SteeredApp(), '', ['early']],
    ['saved data', appWithSavedDoc, 'saved', ['early', 'saved']],
  ])('keeps its object and its writes, given %s', async (_, start, title, tags) => {
    const app = await start();
    const page = app.context();
    const early = page.run(doc);
    early.tags.push('early');
    await page.run(disturb);
    await page.join();
    for (const value of [early, await onDisk(app)]) expect([value.title, value.tags.toSorted()]).toEqual([title, tags]);
    early.main.text = 'late';
    expect([(await onDisk(app)).main.text, page.run(doc) === early, page.errors]).toEqual(['late', true, []]);
  });

  test('has the saved items built, and writes nothing', async () => {
    const app = await appAfter(() => doc().tasks.push(task('a')));
    const page = app.context();
    const early = page.run(doc);
    await page.run(disturb);
    await page.join();
    expect([early.tasks[0].shout(), app.disk.writes]).toEqual(['A', []]);
  });

  test.each([
    ['save', () => Object.assign(doc(), { draft: 'x' }) && save(), { title: 'saved', draft: 'x' }],
    ['remove', remove, { title: '' }],
    ['connect and remove', () => doc() && remove(), { title: '' }],
    ['remove and connect', () => remove() ?? doc().tags.push('new'), { title: '', tags: ['new'] }],
  ])('has its %s reach the saved data', async (_, act, expected) => {
    catchWarnings();
    const app = await appWithSavedDoc();
    const page = app.context();
    page.run(act);
    await page.run(disturb);
    await page.join();
    expect(await onDisk(app)).toMatchObject(expected);
  });
});

describe.each(DISTURBANCES)('a page that stops and starts again%s', (_, disturb) => {
  describe.each([
    ['the same run', true],
    ['a new run', false],
  ])('in %s', (_, goesOn) => {
    async function restart(whileAway, elsewhere = () => {}) {
      const app = await appWithSavedDoc();
      const page = await app.join();
      if (goesOn) await app.join();
      const held = page.run(doc);
      held.tags.push('before');
      await page.leave();
      page.run(() => whileAway(held));
      await page.run(disturb);
      const visitor = await app.join();
      visitor.run(elsewhere);
      await visitor.leave();
      await page.join();
      return { app, page, held };
    }

    test('merges what it and others did meanwhile, and goes on saving', async () => {
      const { app, page, held } = await restart(
        (value) => value.tags.push('away'),
        () => Object.assign(doc(), { title: 'theirs' }).tags.shift(),
      );
      expect([held, await onDisk(app)]).toMatchObject(Array(2).fill({ title: 'theirs', tags: ['before', 'away'] }));
      held.draft = 'after';
      page.run(save);
      expect([(await onDisk(app)).draft, page.run(doc) === held, page.errors]).toEqual(['after', true, []]);
    });

    test('saves what it asked to save meanwhile', async () => {
      const { app } = await restart((value) => Object.assign(value, { draft: 'away' }) && save());
      expect((await onDisk(app)).draft).toBe('away');
    });

    test('does not bring back a key that was removed meanwhile', async () => {
      const { app, page, held } = await restart((value) => value.tags.push('away'), remove);
      held.title = 'after';
      await app.settle();
      expect([page.run(PersistenceV2.keys), app.disk.keys()]).toEqual([[], []]);
    });

    test('does not overwrite a key that was made anew meanwhile', async () => {
      const { app, page } = await restart(vi.fn(), () => remove() ?? doc().tags.push('new'));
      expect([page.run(doc).tags, (await onDisk(app)).tags]).toEqual([['new'], ['new']]);
    });

    test('keeps a key that it made anew meanwhile', async () => {
      const { app } = await restart(() => remove() ?? doc().tags.push('new'));
      expect(await onDisk(app)).toMatchObject({ title: '', tags: ['new'] });
    });

    test('erases a key that it removed meanwhile', async () => {
      expect((await restart(remove)).app.disk.keys()).toEqual([]);
    });
  });
});

describe('remove', () => {
  test('straight after connect leaves nothing behind', async () => {
    const app = await appAfter(() => doc() && remove());
    expect([app.disk.keys(), await inNextRun(app, PersistenceV2.keys)]).toEqual([[], []]);
  });

  describe.each([
    ['first', (contexts) => contexts],
    ['second', (contexts) => contexts.reverse()],
  ])('that reaches the hub %s', (_, order) => {
    async function race(removerActs, otherActs) {
      const app = await appWithSavedDoc();
      const [remover, other] = order([await app.join(), await app.join()]);
      remover.run(removerActs);
      const held = other.run(otherActs);
      await app.settle();
      return { app, remover, other, held };
    }

    test.each([
      ['a connected key', () => doc() && remove()],
      ['a key that its context never connected', remove],
    ])('erases %s for good, despite a racing connect, write and save', async (_, erase) => {
      const { app, other, held } = await race(erase, () => [Object.assign(doc(), { title: 'raced' }), save()][0]);
      await app.wait();
      held.tags.push('detached');
      await app.settle();
      expect([app.disk.keys(), other.run(PersistenceV2.keys), held.tags]).toEqual([[], [], ['saved', 'detached']]);
      other.run(() => openGlobal(Task));
      await app.settle();
      expect(app.disk.keys()).toEqual(['v2:el2:doc']);
    });

    test('and is followed by connect starts from the creator in every context', async () => {
      const { app, other } = await race(
        () => remove() ?? doc().tags.push('new'),
        () => doc().tags.push('old'),
      );
      expect([other.run(doc), await onDisk(app)]).toMatchObject(Array(2).fill({ title: '', tags: ['new'] }));
    });

    test('in two contexts that both connect again leaves them with one saved object', async () => {
      const reset = () => doc() && (remove() ?? doc());
      const { app, remover, other } = await race(reset, reset);
      remover.run(doc).tags.push('a');
      other.run(doc).tags.push('b');
      expect((await onDisk(app)).tags.toSorted()).toEqual(['a', 'b']);
    });
  });
});

describe('a damaged record', () => {
  test.each([
    ['is not a list', 'junk'],
    ['holds a number', [5]],
    ['misses an object', ['§1', ['§1', 'object', '', ['value', '§2'], 0]]],
  ])('that %s is reported and kept until it is removed, while the key works in memory', async (_, damaged) => {
    const app = await appAfter(() => open(Doc, 'good'));
    app.disk.records.set('v2:module:doc', damaged);
    const [a, b] = [await app.join(), await app.join()];
    const failures = a.run(listenForFailures);
    expect(a.run(PersistenceV2.keys).sort()).toEqual(['doc', 'good']);
    a.run(() => [doc(), open(Doc, 'good')].map((value) => value.tags.push('new')) && save());
    await expect(a.complete(saved)).rejects.toMatchObject({ code: 9900006 });
    expect(failures).toMatchObject([{ key: 'doc', reason: 'serialization' }]);
    expect([b.run(doc).tags, (await onDisk(app, 'good')).tags]).toEqual([['new'], ['new']]);
    expect(app.disk.records.get('v2:module:doc')).toEqual(damaged);

    await a.complete(() => remove() ?? (doc().tags.push('afresh') && saved()));
    expect((await onDisk(app)).tags).toEqual(['afresh']);
  });

  test.each(DISTURBANCES)('is reported to a page that connected before it started%s', async (_, disturb) => {
    const app = new SteeredApp();
    app.disk.records.set('v2:el2:doc', 'junk');
    const page = app.context();
    const failures = page.run(listenForFailures);
    page.run(() => openGlobal(Doc).tags.push('early'));
    await page.run(disturb);
    await page.join();
    expect([failures, app.disk.writes]).toMatchObject([[{ key: 'doc', reason: 'serialization' }], []]);
  });

  test('can be removed without being connected', async () => {
    const app = new SteeredApp();
    app.disk.records.set('v2:el5:doc', 'junk');
    const context = await app.join();
    await context.complete(() => remove() ?? saved());
    expect([app.disk.keys(), context.run(PersistenceV2.keys)]).toEqual([[], []]);
  });
});

describe('a disk that fails', () => {
  test.each([
    ['a traced change', () => doc().tags.push('new'), { tags: ['saved', 'new'] }],
    ['save', () => Object.assign(doc(), { draft: 'new' }) && save(), { draft: 'new' }],
    ['remove', remove, { title: '' }],
  ])('to write %s tells the callback, and catches up when it works again', async (_, act, expected) => {
    const app = await appWithSavedDoc();
    const context = await app.join();
    const failures = context.run(listenForFailures);
    app.disk.writeError = new Error('no room');
    context.run(act);
    expect((await onDisk(app)).title).toBe('saved');
    expect(failures).toEqual([{ key: 'doc', reason: 'unknown', message: expect.stringContaining('no room') }]);
    await expect(context.complete(saved)).rejects.toMatchObject({ code: 9900005 });
    app.disk.writeError = undefined;
    await context.complete(saved);
    expect(await onDisk(app)).toMatchObject(expected);
  });

  test('is reported to onError, as is a callback that throws', async () => {
    const [app, a, b] = await appWith(2);
    b.run(() => PersistenceV2.notifyOnError(() => JSON.parse('{')));
    app.disk.writeError = new Error('no room');
    a.run(doc);
    await app.settle();
    expect([a, b].map(({ errors }) => errors.map(({ code }) => code).sort())).toEqual([[9900005], [9900005, 9900010]]);
  });

  test('to read is never written, and the key works in memory', async () => {
    catchWarnings();
    const app = await appWithSavedDoc();
    app.disk.readError = new Error('denied');
    const context = await app.join();
    const saving = context.complete(() => remove() ?? (doc().tags.push('memory') && saved()));
    await expect(saving).rejects.toMatchObject({ code: 9900005 });
    expect([context.run(doc).tags, app.disk.writes]).toEqual([['memory'], []]);
  });
});

test('save reaches the object of a context that lost a race to connect in another area', async () => {
  const [app, a, b] = await appWith(2);
  const inArea = (areaMode) => () => openGlobal(Doc, 'doc', { areaMode });
  a.run(inArea(0));
  const held = b.run(inArea(2));
  await app.settle();
  held.draft = 'mine';
  await b.complete(() => PersistenceV2.save('doc') ?? saved());
  expect([(await inNextRun(app, inArea(0))).draft, (await inNextRun(app, inArea(2))).draft]).toContain('mine');
});

test('a record that has no value is reported and kept', async () => {
  const damaged = ['§1', ['§1', 'object', '', ['other', 1], 0]];
  const app = new SteeredApp();
  app.disk.records.set('v2:module:doc', damaged);
  const context = await app.join();
  const failures = context.run(listenForFailures);
  context.run(() => open(Doc)).title = 'new';
  await app.settle();
  expect([failures.length, app.disk.records.get('v2:module:doc')]).toEqual([1, damaged]);
});

test('a disk that cannot be read is told to the callback', async () => {
  const app = new SteeredApp();
  app.disk.readError = new Error('denied');
  const context = await app.join();
  const failures = context.run(listenForFailures);
  context.run(() => open(Doc)).title = 'new';
  await app.settle();
  expect(failures).toMatchObject([{ key: 'doc', reason: 'unknown' }]);
});

test('PersistenceV2.remove of a key that is stored nowhere logs', async () => {
  const warn = catchWarnings();
  const [app, context] = await appWith(1);
  context.run(() => PersistenceV2.remove('unknown'));
  await app.settle();
  expect(warn).toHaveBeenCalledTimes(1);
});

test('a watcher hears when its own context connects a key that was only on disk', async () => {
  const context = await (await appAfter(() => (doc().title = 'saved'))).join();
  const codes = [];
  context.run(() =>
    watch(
      () => codeOf(() => PersistenceV2.connect(Doc, 'doc')),
      (now) => codes.push(now),
    ),
  );
  await context.complete(async () => doc());
  expect(codes).toEqual(['nothing thrown']);
});
