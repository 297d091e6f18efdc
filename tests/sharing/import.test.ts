/** What an import does to a running app. import-files.test.ts has the files that it refuses. */

import { AppStorage, Monitor, ObservedV2, PersistenceV2, PersistentStorage, Trace, watch } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { exportFrom, fileWith, finish, importInto, prop, record, startImport } from '../support/exports.ts';
import { appWith } from '../support/steered-app.ts';
import { SteeredDisk } from '../support/steered-disk.ts';
import { inNextRun, listenForFailures, open, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

function persisted(key: string, defaultValue: unknown = 'nothing saved') {
  PersistentStorage.persistProp(key, defaultValue);
  return AppStorage.get(key);
}

const object = (id: number, fields, name?: string) => ({ id, kind: 'object', class: name, fields });
const array = (id: number, ...items) => ({ id, kind: 'array', items });
const plain = (value) => JSON.parse(JSON.stringify(value));

describe('keys that are open', () => {
  test('show the new data in every tab, all in one change', async () => {
    const [app, a, b] = await appWith(2);
    const seen = [];
    b.run(() => [persisted('x', 1), persisted('y', 1)]);
    b.run(() =>
      watch(
        () => `${AppStorage.get('x')} ${AppStorage.get('y')}`,
        (now) => seen.push(now),
      ),
    );
    await app.settle();
    await importInto(app, a, fileWith(prop('x', 2), prop('y', 3), prop('unopened', 4)));

    expect(seen).toEqual(['2 3']);
    expect(a.batches()).toHaveLength(1);
    expect(app.disk.writes.at(-1).sort()).toEqual(['prop:unopened', 'prop:x', 'prop:y']);
    expect(b.run(() => [PersistentStorage.keys(), AppStorage.has('unopened')])).toEqual([['x', 'y'], false]);
  });

  test.each([
    ['an object', () => ({ old: 1, b: 1, a: 1 }), object(0, { a: 2, b: 1 }), { a: 2, b: 1 }],
    ['an array', () => [1, 2, 3], array(0, 3, 4), [3, 4]],
    ['an empty array', () => [], array(0, 5), [5]],
    ['an array that is emptied', () => [1], array(0), []],
    ['a Map', () => new Map([[{}, 1]]), { id: 0, kind: 'map', entries: [['k', 2]] }, new Map([['k', 2]])],
    ['a Set', () => new Set([1, 2]), { id: 0, kind: 'set', members: [2, 1] }, new Set([2, 1])],
    ['a Date', () => new Date(1), { id: 0, kind: 'date', time: '1970-01-01T00:00:00.009Z' }, new Date(9)],
  ])('keep %s, which takes the data in place', async (_, make, line, expected) => {
    const inOrder = (value) => (value instanceof Date ? +value : [...(value.entries?.() ?? Object.entries(value))]);
    const [app, ...tabs] = await appWith(2);
    const held = tabs.map((tab) => tab.run(() => persisted('key', make())));
    await importInto(app, tabs[0], fileWith(prop('key', { ref: 0 }), line));

    for (const [n, tab] of tabs.entries()) {
      expect(tab.run(() => AppStorage.get('key'))).toBe(held[n]);
      expect(tab.run(() => inOrder(held[n]))).toEqual(inOrder(expected));
    }
    expect(await inNextRun(app, () => inOrder(persisted('key')))).toEqual(inOrder(expected));
  });

  test('get a new object if the kind or class differs, or if they shared one that the file has apart', async () => {
    const [app, tab] = await appWith(1);
    const [list, point, both] = tab.run(() => [
      persisted('list', [1]),
      persisted('point', { x: 1 }),
      persisted('a', {}),
    ]);
    tab.run(() => persisted('b', both));
    const keys = ['list', 'point', 'a', 'b'];
    const lines = keys.flatMap((key, ref) => [prop(key, { ref }), object(ref, { key }, ref === 1 ? 'Point' : '')]);
    await importInto(app, tab, fileWith(...lines));

    expect(tab.run(() => keys.map((key) => AppStorage.get(key).key))).toEqual(keys);
    expect([list, point, both]).toEqual([[1], { x: 1 }, { key: 'a' }]);
  });

  test('keep a large record up to date on disk', async () => {
    const [app, tab] = await appWith(1);
    const Doc = version('Sheet', () => ({ rows: [] }));
    const rows = (text) => Array.from({ length: 2000 }, (_, n) => ({ n, text }));
    const doc = tab.run(() => Object.assign(open(Doc), { rows: rows('first') }));
    const file = await exportFrom(app, tab);
    tab.run(() => Object.assign(doc, { rows: rows('second') }));
    await importInto(app, tab, file);
    tab.run(() => doc.rows.push({ n: -1, text: 'later' }));
    await app.pass(100);

    expect(await inNextRun(app, () => plain(open(Doc).rows))).toEqual([...rows('first'), { n: -1, text: 'later' }]);
  });
});

describe('a connected instance', () => {
  const Item = version('Item', { title: '', stars: 0 });
  const Board = version('Board', () => ({ name: 'default', items: [], tags: ['new'] }), { types: { items: Item } });
  const sparse = (fields = {}) =>
    fileWith(
      record('doc', 0),
      object(0, { name: 'imported', items: { ref: 1 }, ...fields }, 'Board'),
      array(1, { ref: 2 }),
      object(2, { title: 'tea' }),
    );

  test.each([0, 1])("gets its class's defaults for the fields that the file lacks, in tab %i", async (holder) => {
    const [app, ...tabs] = await appWith(2);
    const board = tabs[holder].run(() => Object.assign(open(Board), { tags: ['old'] }));
    const seen = [];
    tabs[holder].run(() =>
      watch(
        () => board.tags.join(),
        (now) => seen.push(now),
      ),
    );
    await app.settle();
    await importInto(app, tabs[0], sparse());

    expect(plain(board)).toEqual({ name: 'imported', items: [{ title: 'tea', stars: 0 }], tags: ['new'] });
    expect(board.items[0]).toBeInstanceOf(Item);
    expect(seen).toEqual(['new']);
    expect(tabs[holder].run(() => open(Board))).toBe(board);
    expect(await inNextRun(app, () => open(Board).name)).toBe('imported');
    expect(tabs.flatMap(({ errors }) => errors)).toEqual([]);
  });

  test('is repaired once if two tabs hold it, and goes on being shared and saved with no warning', async () => {
    const warn = catchWarnings();
    const [app, a, b] = await appWith(2);
    const boards = [a, b].map((tab) => tab.run(() => open(Board)));
    await importInto(app, a, sparse());
    b.run(() => boards[1].tags.push('b'));
    a.run(() => boards[0].items[0].stars++);
    await app.wait();

    const expected = { name: 'imported', items: [{ title: 'tea', stars: 1 }], tags: ['new', 'b'] };
    expect(plain(boards)).toEqual([expected, expected]);
    expect(await inNextRun(app, () => plain(open(Board)))).toEqual(expected);
    expect(warn).not.toHaveBeenCalled();
  });

  test('keeps its default for a field that does not fit, and says so', async () => {
    const [app, tab] = await appWith(1);
    const [board, failures] = tab.run(() => [open(Board), listenForFailures()]);
    await importInto(app, tab, sparse({ tags: 'a,b' }));

    expect(plain(board.tags)).toEqual(['new']);
    expect(failures).toMatchObject([{ key: 'doc', message: expect.stringContaining('.tags does not fit') }]);
  });

  test('has each monitor called once, and closures that still lead to it', async () => {
    const heard = [];
    @ObservedV2
    class Knob {
      @Trace level = 0;
    }
    @ObservedV2
    class Radio {
      @Trace turns = 0;
      @Trace knob = Object.assign(new Knob(), { turn: () => this.turns++ });

      @Monitor('knob.level')
      onLevel() {
        heard.push(this.knob.level);
      }
    }
    const [app, tab] = await appWith(1);
    const radio = tab.run(() => open(Radio));
    const file = fileWith(record('doc', 0), object(0, { turns: 5, knob: { ref: 1 } }), object(1, { level: 3 }));
    await importInto(app, tab, file);
    tab.run(() => [radio.knob.level++, radio.knob.turn()]);
    await app.settle();

    expect([heard, radio.turns]).toEqual([[3, 4], 6]);
  });
});

describe('saved keys that the file lacks', () => {
  test('are erased, and leave AppStorage unless they have a subscriber. Unsaved keys stay.', async () => {
    const warn = catchWarnings();
    const disk = new SteeredDisk();
    disk.records.set('prop:unopened', [1]);
    const [app, a, b] = await appWith(2, disk);
    b.run(() => {
      for (const key of ['linked', 'loose', 'kept']) persisted(key, 1);
      AppStorage.link('linked');
      AppStorage.setOrCreate('unopened', 'never persisted');
      open(version('Doc', { n: 1 }));
    });
    await app.settle();
    await importInto(app, a, fileWith(prop('kept', 2)));

    expect(app.disk.keys()).toEqual(['prop:kept']);
    expect(b.run(() => [[...AppStorage.keys()], PersistentStorage.keys(), PersistenceV2.keys()])).toEqual([
      ['linked', 'kept', 'unopened'],
      ['kept'],
      [],
    ]);
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('PersistentStorage["linked"], PersistentStorage["loose"], PersistenceV2["doc"].')],
    ]);
  });

  test.each([
    ['a number', 1, [prop('key', 5)], 5],
    ['an array', [1], [prop('key', { ref: 0 }), array(0, 5)], [5]],
  ])('come back with the next file, though a link has kept %s in AppStorage', async (_, old, lines, expected) => {
    catchWarnings();
    const [app, a, b] = await appWith(2);
    const link = b.run(() => [persisted('key', old), AppStorage.link('key')][1]);
    await app.settle();
    await importInto(app, a, fileWith());
    await importInto(app, a, fileWith(...lines));
    expect(b.run(() => link.get())).toEqual(old);
    a.run(() => persisted('key'));
    await app.settle();

    expect(b.run(() => link.get())).toEqual(expected);
    expect(await inNextRun(app, () => persisted('key'))).toEqual(expected);
    expect([a.errors, b.errors]).toEqual([[], []]);
  });

  test('include damaged ones, and a damaged key that the file has is saved again', async () => {
    catchWarnings();
    const disk = new SteeredDisk();
    for (const name of ['prop:gone', 'prop:open', 'prop:back', 'v2:el2:gone', 'v2:module:doc'])
      disk.records.set(name, 0);
    const [app, tab] = await appWith(1, disk);
    const Doc = version('Doc', { n: 0 });
    const [back, doc] = tab.run(() => [persisted('back', []), open(Doc), persisted('open', 1)]);
    tab.run(() => back.push('unsaved'));
    await importInto(app, tab, fileWith(prop('back', { ref: 0 }), array(0, 7), record('doc', 1), object(1, { n: 8 })));
    const later = await app.restarted().join();

    expect([back, doc.n]).toEqual([[7], 8]);
    expect(app.disk.keys()).toEqual(['prop:back', 'v2:module:doc']);
    expect(later.run(() => [persisted('back'), open(Doc).n])).toEqual([[7], 8]);
    expect(later.errors).toEqual([]);
  });
});

describe('while an import is on its way to the hub', () => {
  /** Starts an import, and holds up the tab from the moment that it has sent its batch. */
  async function heldImport(app, tab, file) {
    const sent = tab.batches().length;
    const { send } = tab.toHub;
    tab.toHub.send = (message) => {
      send.call(tab.toHub, message);
      tab.paused ||= tab.batches().length > sent;
    };
    const done = startImport(tab, file);
    while (!tab.paused) {
      await endOfTask();
      if (!tab.paused && tab.toHub.deliver()) await endOfTask();
      if (!tab.paused) tab.receive();
    }
    tab.toHub.send = send;
    return () => {
      tab.paused = false;
      return finish(app, done);
    };
  }

  test("another tab's change of a field is replaced, and its new item is kept last", async () => {
    const [app, a, b] = await appWith(2);
    const [user, list] = b.run(() => [persisted('user', { name: 'Ann' }), persisted('list', ['old'])]);
    await app.settle();
    const file = fileWith(
      prop('user', { ref: 0 }),
      prop('list', { ref: 1 }),
      object(0, { name: 'Ann' }),
      array(1, 'new'),
    );
    const release = await heldImport(app, a, file);
    b.run(() => [list.push('pushed'), Object.assign(user, { name: 'Bob' })]);
    await app.settle();
    await release();

    const expected = [{ name: 'Ann' }, ['new', 'pushed']];
    expect([user, list]).toEqual(expected);
    expect(await inNextRun(app, () => [persisted('user'), persisted('list')])).toEqual(expected);
  });

  test('keys that another tab opens get the imported data', async () => {
    const Doc = version('Doc', { n: 0 });
    const [before, first] = await appWith(1);
    first.run(() => [persisted('theme', 'old'), open(Doc)]);
    await before.settle();
    const [app, a, b] = await appWith(2, before.disk.copy());
    const release = await heldImport(app, a, fileWith(prop('theme', 'new'), record('doc', 0), object(0, { n: 5 })));
    const [, doc] = b.run(() => [persisted('theme'), open(Doc)]);
    await app.settle();
    await release();

    expect(b.run(() => [AppStorage.get('theme'), doc.n])).toEqual(['new', 5]);
    expect(await inNextRun(app, () => [persisted('theme'), open(Doc).n])).toEqual(['new', 5]);
  });

  test('a tab that stands still does not hold up the import of another for good', async () => {
    const [app, a, b] = await appWith(2);
    const release = await heldImport(app, a, fileWith(prop('n', 1)));
    await importInto(app, b, fileWith(prop('n', 2)));
    expect(await inNextRun(app, () => persisted('n'))).toBe(2);

    await release();
    await importInto(app, b, fileWith(prop('n', 3)));
    expect(await inNextRun(app, () => persisted('n'))).toBe(3);
  });

  test.each(['before it has the batch', 'before it has saved the batch'])('the hub dies %s', async (when) => {
    const disk = new SteeredDisk();
    disk.records.set('prop:damaged', 0).set('prop:mended', 0).set('prop:gone', [1]);
    const [app, a, b] = await appWith(2, disk);
    const Doc = version('Doc', { n: 0 });
    const [list, doc] = b.run(() => [persisted('list', ['old']), open(Doc)]);
    await app.settle();
    const lines = [prop('list', { ref: 0 }), array(0, 'new'), record('doc', 1), object(1, { n: 5 }), prop('mended', 6)];
    const release = await heldImport(app, a, fileWith(...lines));
    if (when.includes('saved')) {
      a.toHub.deliver();
      await endOfTask();
      while (a.receive() || b.receive()) await endOfTask();
    }
    app.killHub();
    await release();
    await app.recover();

    expect([list, doc.n]).toEqual([['new'], 5]);
    expect(app.disk.keys()).toEqual(['prop:list', 'prop:mended', 'v2:module:doc']);
    expect(await inNextRun(app, () => [persisted('list'), open(Doc).n, persisted('mended')])).toEqual([['new'], 5, 6]);
  });
});

describe('two imports at once', () => {
  const fileOf = (name: string, ...more) => fileWith(prop('list', { ref: 0 }), array(0, name), prop(name, 1), ...more);

  test('in two tabs leave the data of one file', async () => {
    const [app, a, b] = await appWith(2);
    const list = b.run(() => persisted('list', ['old']));
    await app.settle();
    await finish(app, Promise.all([startImport(a, fileOf('a')), startImport(b, fileOf('b'))]));

    expect(list).toHaveLength(1);
    expect(app.disk.keys()).toEqual([`prop:${list[0]}`, 'prop:list']);
  });

  test('in one tab take effect in the order of the calls, even if one is refused', async () => {
    const [app, tab] = await appWith(1);
    const files = [fileOf('first', prop('slow', 'x'.repeat(3e6))), new Blob(), fileOf('last')];
    const results = await finish(app, Promise.allSettled(files.map((file) => startImport(tab, file))));

    expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    expect(app.disk.keys()).toEqual(['prop:last', 'prop:list']);
  });
});

test('an import rejects if the disk is full, and the disk keeps all of the old data', async () => {
  const [app, tab] = await appWith(1);
  tab.run(() => [persisted('small', 1), persisted('large', '')]);
  await app.settle();
  app.disk.tooLarge.add('prop:large');

  await expect(importInto(app, tab, fileWith(prop('small', 2), prop('large', 'x')))).rejects.toMatchObject({
    code: 9900005,
  });
  expect(await inNextRun(app, () => [persisted('small'), persisted('large')])).toEqual([1, '']);
});

test('an import does not reach an app that was started after it', async () => {
  const [app, tab] = await appWith(1);
  const file = fileWith(prop('n', 1));
  let release: () => void;
  const gate = new Promise<void>((resolve) => (release = resolve));
  const slice = file.slice.bind(file);
  file.slice = (...range) => ({ arrayBuffer: () => gate.then(() => slice(...range).arrayBuffer()) });
  const done = startImport(tab, file);
  await tab.leave();
  await tab.join();
  release();

  await expect(finish(app, done)).rejects.toMatchObject({ code: 9900001 });
  expect(app.disk.keys()).toEqual([]);
});
