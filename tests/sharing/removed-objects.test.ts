/** A context is warned when it counts on an object that another has removed. */

import { AppStorage, AppStorageV2, PersistenceV2, transaction } from 'arkstage';
import { beforeEach, describe, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';
import { open, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

const contents = () => ({ name: '', todo: [{ n: 0, tags: [] }], done: [], picked: null, people: new Set([{ n: 0 }]) });
const Doc = version('Doc', contents);

const STORES = {
  PersistenceV2: { read: () => open(Doc), remove: () => PersistenceV2.remove('doc') },
  AppStorageV2: {
    read: () => AppStorageV2.connect(Doc, 'doc', () => new Doc()),
    remove: () => AppStorageV2.remove('doc'),
  },
  AppStorage: { read: () => AppStorage.setAndRef('doc', contents()).get(), remove: () => AppStorage.delete('doc') },
};

beforeEach(() => void catchWarnings());
/** The place that each warning names. */
const warned = () => console.warn.mock.calls.map(([message]) => message.match(/removed from (\S+),/)?.[1] ?? message);

async function appSharing({ read }) {
  const [app, here, there] = await appWith(2);
  const doc = here.run(read);
  await app.settle();
  const act = async (context, work) => {
    await context.complete(async () => work());
    await app.settle();
  };
  return { app, here, there, act, doc, theirs: there.run(read), item: doc.todo[0] };
}

describe.each([
  ['a write', 'PersistenceV2', (work) => work()],
  ...Object.keys(STORES).map((store) => ['a transaction', store, transaction]),
])('%s in %s', (_, name, write) => {
  const store = STORES[name];
  const key = `${name}["doc"]`;

  test.each(['at once', 'after the hub has collected it', 'after a rejoin'])(
    'is warned of once, at any depth, when the key was removed: %s',
    async (when) => {
      const { app, here, there, act, doc, item } = await appSharing(store);
      here.paused = when === 'after a rejoin';
      await act(there, store.remove);
      if (when !== 'at once') await app.pass(20_000, 1000);
      if (here.paused) {
        here.fromHub.queue.length = 0;
        here.paused = false;
        app.killHub();
        await app.recover();
      }
      await act(here, () => write(() => item.tags.push('x')));
      expect(warned()).toEqual([key]);
      await act(here, () => write(() => Object.assign(doc, { name: 'typed' })));
      expect([warned(), here.errors]).toEqual([[key], []]);
    },
  );

  test('is warned of when the removal overtakes it', async () => {
    const { app, here, there, act, doc } = await appSharing(store);
    here.paused = true;
    here.run(() => write(() => Object.assign(doc, { name: 'typed' })));
    await endOfTask();
    await act(there, store.remove);
    here.paused = false;
    await app.settle();
    expect(warned()).toEqual([key]);
  });

  test('is warned of when an item or a member was removed', async () => {
    const { here, there, act, doc, theirs, item } = await appSharing(store);
    const [person] = doc.people;
    await act(there, () => [theirs.todo.pop(), theirs.people.clear()]);
    await act(here, () => write(() => [item.n++, person.n++]));
    expect(warned()).toEqual([`${key}.todo`, `${key}.people`]);
  });

  test('is warned of when an item was moved, and then its key removed', async () => {
    const { here, there, act, theirs, item } = await appSharing(store);
    await act(there, () => [theirs.done.push(theirs.todo.pop()), store.remove()]);
    await act(here, () => write(() => item.n++));
    expect(warned()).toEqual([key]);
  });

  test.each([
    ['moved', (doc) => doc.done.push(doc.todo.pop())],
    ['moved into a new array', (doc) => Object.assign(doc, { todo: [...doc.todo] })],
    ['moved to another key', (doc) => [AppStorage.setOrCreate('kept', doc.todo[0]), store.remove()]],
    ['taken out and later put back', async (doc) => doc.done.push(await transaction(() => doc.todo.pop()))],
  ])('is not warned of when the item was %s', async (_, move) => {
    const { here, there, act, theirs, item } = await appSharing(store);
    await act(there, () => move(theirs));
    await act(here, () => write(() => item.n++));
    expect(warned()).toEqual([]);
  });

  test.each([
    ['nothing', () => {}],
    ['the key', () => store.remove()],
    ['the key, in a transaction', () => transaction(store.remove)],
    ['the item', (doc) => doc.todo.pop()],
    ['the item, in a transaction', (doc) => transaction(() => doc.todo.pop())],
  ])('is not warned of when the other let go of a second reference, and this context removed %s', async (_, remove) => {
    const { app, here, there, act, doc, theirs, item } = await appSharing(store);
    await act(there, () => Object.assign(theirs, { picked: theirs.todo[0] }));
    await act(there, () => Object.assign(theirs, { picked: null }));
    await act(here, () => remove(doc));
    await app.wait();
    await act(here, () => write(() => [item.n++, Object.assign(doc, { name: 'typed' })]));
    expect(warned()).toEqual([]);
  });
});

test('a plain write outside PersistenceV2, a transaction that only reads and one that throws are not warned of', async () => {
  const { here, there, act, doc } = await appSharing(STORES.AppStorageV2);
  here.run(() => open(Doc));
  await act(there, STORES.AppStorageV2.remove);
  await act(here, () => doc.todo.pop());
  await act(here, () => transaction(() => doc.name));
  await act(here, () => transaction(() => doc.todo.push(Symbol())).catch(() => {}));
  expect(warned()).toEqual([]);
});

test('an object whose default lost has not been removed', async () => {
  const [app, a, b] = await appWith(2);
  const docs = [a, b].map((each) => each.run(() => open(Doc)));
  await app.settle();
  for (const [n, each] of [a, b].entries()) await each.complete(() => transaction(() => docs[n].todo[0].n++));
  expect([warned(), docs[0].todo[0].n]).toEqual([[], 2]);
});
