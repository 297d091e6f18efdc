import { AppStorage, AppStorageV2, LocalStorage, Observed, transaction, UIUtils, watch, watchChanges } from 'arkstage';
import { expect, test } from 'vitest';
import { collectGarbage, endOfTask } from '../support/contexts.ts';
import { Box, codeThrownBy, collectErrors, isCollected, Point } from '../support/v2-classes.ts';

const stored = <T>(value: T) => AppStorage.setAndRef('value', value).get();

/** Returns a function that makes a change, and gives the listener's calls for it as text. */
function following(target: object) {
  const calls: string[] = [];
  const show = (value) => JSON.stringify(value) ?? '-';
  watchChanges(target, (changes) => {
    const lines = changes.map(
      ({ kind, path, before, now }) => `${kind} ${path.join('.')} ${show(before)} ${show(now)}`,
    );
    calls.push(lines.join('; '));
  });
  return async (change: () => unknown) => {
    await change();
    await endOfTask();
    return calls.splice(0).join(' | ');
  };
}

test('one call has the net changes of a run, at any depth', async () => {
  const doc = stored({ n: 0, gone: 1, deep: { map: new Map([['k', { x: 1 }]]) } });
  const after = following(doc);

  expect(
    await after(() => {
      doc.deep.map.get('k').x = 2;
      doc.n++;
      doc.n++;
      delete doc.gone;
      doc.added = { list: [] };
      doc.added.list.push(1);
    }),
  ).toBe('update n 0 2; remove gone 1 -; add added - {"list":[1]}; update deep.map.k.x 1 2');
  expect(await after(() => [doc.n++, doc.n--, doc.added.list.push(2), doc.added.list.pop()])).toBe('');
  expect(await after(() => doc.added.list.push(2))).toBe('add added.list.1 - 2');
});

test('an array reports the items that came, went or moved, and not those that shifted', async () => {
  const list = stored(Array.from({ length: 5000 }, (_, n) => ({ n })));
  const after = following(list);

  expect(await after(() => [list.shift(), list.push({ n: -1 })])).toBe('remove 0 {"n":0} -; add 4999 - {"n":-1}');
  expect(await after(() => list[2500].n++)).toBe('update 2500.n 2501 2502');
  expect(await after(() => list.splice(3, 0, ...list.splice(0, 1)))).toBe('remove 0 {"n":1} -; add 3 - {"n":1}');
  expect(await after(() => Reflect.set(list, 1, { n: 9 }))).toBe('update 1 {"n":3} {"n":9}');
  expect(await after(() => ([list[0], list[2]] = [list[2], list[0]]))).toBe(
    'remove 2 {"n":4} -; remove 0 {"n":2} -; add 0 - {"n":4}; add 2 - {"n":2}',
  );
  expect(await after(() => list.reverse().reverse())).toBe('');
});

test('an edit reads nothing of the records beside it', async () => {
  let reads = 0;
  const record = (n: number) => Object.defineProperty({ n }, 'probe', { enumerable: true, get: () => reads++ && 0 });
  const records = UIUtils.makeObserved(Array.from({ length: 1000 }, (_, n) => record(n)));
  const after = following(records);
  reads = 0;

  expect(await after(() => [records[500].n++, records.unshift({ n: 0 })])).toBe(
    'add 0 - {"n":0}; update 501.n 500 501',
  );
  expect(reads).toBe(0);
});

test('a Set reports members, and a Date and binary data are updates of their own place', async () => {
  const doc = stored({ tags: new Set(['a']), due: new Date(0), bytes: Uint8Array.of(1) });
  const after = following(doc);

  expect(await after(() => doc.tags.add('b').delete('a'))).toBe('add tags.b - "b"; remove tags.a "a" -');
  expect(await after(() => doc.due.setFullYear(1971))).toBe(
    'update due "1970-01-01T00:00:00.000Z" "1971-01-01T00:00:00.000Z"',
  );
  expect(await after(() => Reflect.set(doc, 'bytes', doc.bytes.fill(2)))).toBe('update bytes {"0":1} {"0":2}');
});

test('an object is reported at each of its paths, and a cycle is not followed', async () => {
  const folder = { name: 'in', mails: [] };
  folder.mails.push({ read: false, folder });
  const doc = stored({ selected: folder.mails[0], folder });
  const mail = doc.selected;
  const after = following(doc);

  expect(await after(() => (mail.read = true))).toBe(
    'update selected.read false true; update folder.mails.0.read false true',
  );
  expect(await after(() => (doc.folder.name = 'x'))).toBe(
    'update folder.name "in" "x"; update selected.folder.name "in" "x"',
  );
});

test('references back to a holder do not count as paths, although another object is shared', async () => {
  const folder = { mails: [] };
  for (let n = 0; n < 2000; n++) folder.mails.push({ read: false, folder });
  const doc = stored({ folder, view: { pane: { selected: folder.mails[0] } } });
  const paths = [];
  watchChanges(doc, (changes) => paths.push(...changes.map(({ path }) => path.join('.'))));

  for (const mail of doc.folder.mails.slice(1)) mail.read = true;
  await endOfTask();

  expect([paths.length, paths[0], paths[1999]]).toEqual([
    2 * 1999,
    'folder.mails.1.read',
    'view.pane.selected.folder.mails.1.read',
  ]);
});

test('a removed object is no longer followed, even in a cycle, until it is put back', async () => {
  const ring = { n: 0, next: { n: 0, next: undefined } };
  ring.next.next = ring;
  const doc = stored({ ring, other: ring.next });
  const [first, second] = [doc.ring, doc.other];
  const paths = [];
  watchChanges(doc, (changes) => paths.push(...changes.map(({ path }) => path.join('.'))));

  for (const change of [
    () => (doc.ring = undefined),
    () => first.n++,
    () => (doc.other = undefined),
    () => first.n++ + second.n++,
    () => (doc.ring = second),
    () => first.n++,
  ]) {
    change();
    await endOfTask();
  }
  expect(paths).toEqual(['ring', 'other.next.n', 'other', 'ring', 'ring.next.n']);
});

test('with too many paths to list, the target is reported as a whole', async () => {
  const people = Array.from({ length: 14 }, () => ({ age: 0, friends: [] }));
  for (const person of people) person.friends.push(...people);
  const all = stored(people);
  const heard = [];
  watchChanges(all, (changes) => heard.push(...changes));

  all[0].age++;
  await endOfTask();

  expect(heard.map(({ kind, path, now }) => [kind, path, now === all])).toEqual([['update', [], true]]);
});

@Observed
class Holder {
  value = { inner: { n: 0 } };
}

test.each(
  Object.entries({
    AppStorageV2: () => AppStorageV2.connect(Box, () => new Box({ inner: { n: 0 } })),
    'an @ObservedV2 instance': () => new Box({ inner: { n: 0 } }),
    'an @Observed instance': () => new Holder(),
    LocalStorage: () => new LocalStorage({ key: { value: { inner: { n: 0 } } } }).get('key'),
    makeObserved: () => UIUtils.makeObserved({ value: { inner: { n: 0 } } }),
  }),
)('it follows every depth of %s', async (_, make) => {
  const target = make();
  const after = following(target);

  expect(await after(() => target.value.inner.n++)).toBe('update value.inner.n 0 1');
  target.value = { inner: new Point() };
  const { inner } = target.value;
  await after(() => {});
  expect(await after(() => (inner.label = 'untraced'))).toBe('update value.inner.label "origin" "untraced"');
});

test('writes that no proxy saw are reported when they are found', async () => {
  class Tally extends Map<string, number> {
    bump() {
      super.set('n', super.get('n') + 1);
    }
  }
  const raw = { list: [1, 2] };
  const afterShared = following(stored(raw));
  const tally = UIUtils.makeObserved(new Tally([['n', 0]]));
  const afterUnshared = following(tally);

  expect(await afterShared(() => [raw.list.shift(), AppStorage.set('value', raw)])).toBe('remove list.0 1 -');
  expect(await afterUnshared(() => tally.bump())).toBe('update n 0 1');
});

test('a transaction is reported once it is committed, and not if it is rolled back', async () => {
  const doc = stored({ n: 0, list: [1, 1], set: new Set() });
  doc.set.add(doc.list);
  const after = following(doc);
  const refuse = () => {
    doc.n++;
    doc.list.shift();
    doc.set.clear();
    throw new Error('refused');
  };

  expect(await after(() => transaction(refuse).catch(() => {}))).toBe('');
  expect(await after(() => transaction(() => doc.n++))).toBe('update n 0 1');
});

test('what a watcher or the listener writes is reported in the same pass', async () => {
  const doc = stored({ n: 0, double: 0 });
  const after = following(doc);
  watch(
    () => doc.n,
    (n) => (doc.double = 2 * n),
  );

  expect(await after(() => doc.n++)).toBe('update n 0 1 | update double 0 2');
});

test('a listener that throws is reported and called again, until it is stopped', async () => {
  const errors = collectErrors();
  const doc = stored({ n: 0 });
  const stop = watchChanges(doc, ([{ now }]) => {
    throw new Error(`at ${now}`);
  });

  for (const finish of [endOfTask, endOfTask, stop, endOfTask]) {
    doc.n++;
    await finish();
  }

  expect(errors.map(({ code, message }) => `${code} ${message}`)).toEqual([
    '9900010 A watchChanges listener threw: at 1',
    '9900010 A watchChanges listener threw: at 2',
  ]);
});

test('it keeps neither a removed object alive, nor a listener that was stopped', async () => {
  const list = UIUtils.makeObserved([{ inner: {} }, { inner: {} }]);
  watchChanges(list, () => {});
  const stopped = () => {
    const listener = () => {};
    watchChanges(list, listener)();
    return listener;
  };

  expect(await isCollected(() => UIUtils.getTarget(list.shift()))).toBe(true);
  expect(await isCollected(stopped)).toBe(true);
});

test.each([
  ['after', endOfTask],
  ['before', () => {}],
])('a removed object keeps nothing of a watch that was stopped %s it was reported', async (_, wait) => {
  const removed = [];
  const watchAndStop = async () => {
    const [raw, listener] = [[{}], () => {}];
    const list = UIUtils.makeObserved(raw);
    const stop = watchChanges(list, listener);
    removed.push(list.pop());
    const waiting = wait();
    if (waiting) await waiting;
    stop();
    return [raw, listener].map((each) => new WeakRef(each));
  };

  const references = await watchAndStop();
  await collectGarbage();

  expect([references.map((each) => each.deref()), removed.length]).toEqual([[undefined, undefined], 1]);
});

test('it refuses what is not observed, and to start in a transaction', async () => {
  const raw = {};
  const doc = stored(raw);

  for (const target of [{}, raw, 1, undefined]) expect(() => watchChanges(target, () => {})).toThrow(/observed object/);
  expect(codeThrownBy(() => watchChanges(doc, undefined))).toBe(401);
  await expect(transaction(() => watchChanges(doc, () => {}))).rejects.toMatchObject({ code: 9900013 });
});
