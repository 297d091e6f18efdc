/** An object that cannot take a change spoils nothing else, and is replaced. */

import { AppStorage, AppStorageV2, PersistenceV2, synced, transaction, watch } from 'arkstage';
import { beforeEach, describe, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';
import { appAfter, open, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

const STALE = 9900018;
const get = (key) => AppStorage.get(key);
const addToBalance = (amount) => AppStorage.set('balance', get('balance') + amount);
const told = (context) => context.errors.map(({ code, message }) => [code, message.split(' ')[0]]);
const fail = () => {
  throw new Error('no');
};
const redefine = (property) => (raw) => Object.defineProperty(raw, 'n', property);

/** The page has stored `part` under `settings`, and kept it. */
async function appHolding(part) {
  const [app, page, other] = await appWith(2);
  const settings = { part };
  page.run(() => {
    AppStorage.setOrCreate('settings', settings);
    AppStorage.setOrCreate('balance', 100);
  });
  await app.settle();
  return { app, page, other, settings };
}

const push = (list) => list.push('y');
const count = (object) => object.n++;
const add = (object) => Object.assign(object, { more: 1 });
const putBack = (object) => {
  delete object.n;
  object.n = 1;
};
const bytes = () => new Uint8Array([1, 2]);
const setByte = (view) => {
  view[0] = 9;
  get('settings').part = view;
};

describe.each([
  ['a frozen array', () => ['x'], Object.freeze, push],
  ['a sealed array', () => ['x', 'z'], Object.seal, (list) => list.shift()],
  ['an array that cannot grow', () => ['x'], Object.preventExtensions, (list) => list.unshift('y')],
  ['an array with its own splice', () => ['x'], (list) => Object.defineProperty(list, 'splice', { value: fail }), push],
  ['a frozen object', () => ({ n: 1 }), Object.freeze, count],
  ['a sealed object that loses a field', () => ({ n: 1 }), Object.seal, (object) => delete object.n],
  ['an object that cannot grow', () => ({ n: 1 }), Object.preventExtensions, add],
  ['an object that cannot change its order', () => ({ n: 1, m: 2 }), Object.preventExtensions, putBack],
  ['a read-only field', () => ({ n: 1 }), redefine({ writable: false }), count],
  ['a setter that throws', () => ({ n: 1 }), redefine({ get: () => 1, set: fail }), count],
  ['a getter with no setter', () => ({ n: 1 }), redefine({ get: () => 1 }), count],
  ['a detached buffer', bytes, ({ buffer }) => structuredClone(buffer, { transfer: [buffer] }), setByte],
])('%s', (_, make, spoil, change) => {
  const entries = (context) => context.run(() => Object.entries(get('settings').part));
  const changeBoth = () => {
    change(get('settings').part);
    addToBalance(50);
  };

  test.each(['update', 'rejoin'])('is reported and replaced at an %s, and the rest is right', async (when) => {
    const part = make();
    const { app, page, other, settings } = await appHolding(part);
    spoil(part);
    page.paused = when === 'rejoin';
    await other.complete(() => transaction(changeBoth));
    const wanted = entries(other);
    if (page.paused) {
      page.fromHub.queue.length = 0;
      page.paused = false;
      app.killHub();
      await app.recover();
    }

    expect(told(page)).toEqual([[STALE, 'AppStorage["settings"].part']]);
    expect(entries(page)).toEqual(wanted);
    await page.complete(() => transaction(() => addToBalance(1)));
    expect(other.run(() => get('balance'))).toBe(151);

    // Storing it again does not pass its old contents off as a write.
    page.run(() => AppStorage.set('settings', Object.assign(settings, { part })));
    await app.settle();
    expect([entries(page), entries(other), told(page).length, other.errors]).toEqual([wanted, wanted, 1, []]);
  });
});

test('the holders of a deeply frozen value are replaced too, and links and watchers follow', async () => {
  const part = { tags: ['x'], onSave() {} };
  const { app, page, other, settings } = await appHolding(part);
  const seen = [];
  const link = page.run(() => AppStorage.link('settings'));
  page.run(() =>
    watch(
      () => link.get().part.tags.join(),
      (now) => seen.push(now),
    ),
  );
  for (const each of [settings, part, part.tags]) Object.freeze(each);
  for (const tag of 'yz') {
    other.run(() => get('settings').part.tags.push(tag));
    await app.settle();
  }
  page.run(() => link.get().part.tags.push('!'));
  await app.settle();
  expect(seen).toEqual(['x,y', 'x,y,z', 'x,y,z,!']);
  expect(other.run(() => get('settings').part.tags.join())).toBe('x,y,z,!');
  expect([page.run(() => link.get().part.onSave), told(page).length]).toEqual([part.onSave, 1]);
});

test('it is replaced wherever it is held, and keeps its place and its class', async () => {
  class Item {
    n = 1;
  }
  const item = new Item();
  const { app, page, other } = await appHolding({
    list: [item],
    set: new Set([item, 0]),
    map: new Map([[item, item]]),
  });
  Object.freeze(item);
  other.run(() => get('settings').part.list[0].n++);
  await app.settle();
  page.run(() => {
    const { list, set, map } = get('settings').part;
    expect([list[0].n, list[0] instanceof Item, [...set].indexOf(list[0]), set.size]).toEqual([2, true, 0, 2]);
    expect(map.get(list[0])).toBe(list[0]);
  });
});

test('whoever still holds it can neither write to it nor commit on it, even by catching the error', async () => {
  const part = { n: 1 };
  const { app, page, other } = await appHolding(part);
  const held = page.run(() => get('settings').part);
  Object.preventExtensions(part);
  other.run(() => add(get('settings').part));
  await app.settle();

  const refusal = { code: STALE, message: expect.stringMatching(/"settings"\]\.part.*Read it from its store/) };
  expect(() => page.run(() => held.n++)).toThrow(expect.objectContaining(refusal));
  const careless = () => {
    let amount = 7;
    try {
      amount = held.more ?? 0;
    } catch {}
    addToBalance(amount);
  };
  await expect(page.complete(() => transaction(careless))).rejects.toMatchObject(refusal);
  await page.complete(() => transaction(() => addToBalance(get('settings').part.more)));
  expect(other.run(() => get('balance'))).toBe(101);
});

test('a transaction checks what it reads through a frozen holder', async () => {
  const { app, page, other, settings } = await appHolding({ n: 1 });
  Object.freeze(settings);
  page.paused = true;
  other.run(() => count(get('settings').part));
  await app.settle();
  const done = page.run(() => transaction(() => addToBalance(get('settings').part.n)));
  await endOfTask();
  page.paused = false;
  await page.complete(() => done);
  expect(other.run(() => get('balance'))).toBe(102);
});

test('a rollback that one object cannot take still restores the rest', async () => {
  const tags = ['x'];
  const { page, other } = await appHolding(tags);
  const change = () => {
    push(get('settings').part);
    addToBalance(1);
    Object.freeze(tags);
    fail();
  };
  await expect(page.complete(() => transaction(change))).rejects.toThrow('no');
  for (const each of [page, other]) {
    expect(each.run(() => [get('balance'), ...get('settings').part])).toEqual([100, 'x']);
  }
  expect(told(page)).toEqual([[STALE, 'AppStorage["settings"].part']]);
});

test('a frozen default takes the data that it loses to at the join', async () => {
  const { app } = await appHolding(['x', 'y']);
  const late = app.context();
  const part = ['x'];
  const refs = late.run(() => [AppStorage.setAndRef('settings', { part }), AppStorage.setAndRef('balance', 0)]);
  Object.freeze(part);
  await late.join();
  expect(late.run(() => refs.map((ref) => ref.get()))).toEqual([{ part: ['x', 'y'] }, 100]);
  expect(told(late)).toEqual([[STALE, 'AppStorage["settings"].part']]);
});

test('an edit of an array that was frozen after storing is refused before anything is sent', async () => {
  const tags = ['x'];
  const { app, page, other } = await appHolding(tags);
  Object.freeze(tags);
  expect(() => page.run(() => push(get('settings').part))).toThrow(/"settings"\]\.part.*frozen/);
  await app.settle();
  expect([other.run(() => [...get('settings').part]), page.errors]).toEqual([['x'], []]);
});

test('a getter in an object literal that follows its data is no failure', async () => {
  const cart = () => ({
    items: [],
    get total() {
      return this.items.length;
    },
  });
  const [app, a, b] = await appWith(2);
  const raws = [cart(), cart()];
  for (const [n, each] of [a, b].entries()) each.run(() => AppStorage.setAndRef('cart', raws[n]));
  await app.settle();
  raws[0].items.push('pear');
  a.run(() => AppStorage.set('cart', raws[0]));
  await app.settle();
  expect([b.run(() => get('cart').total), b.errors]).toEqual([1, []]);
});

describe('a V2 instance', () => {
  const Account = version('Account', { n: 1 });
  const connect = () => AppStorageV2.connect(Account, () => new Account());

  test.each([
    ['is frozen and gains a field', Object.freeze, (account) => Object.assign(account, { more: 1, n: 2 })],
    ['has a read-only field', redefine({ value: 1, writable: false }), count],
  ])('that %s is replaced', async (_, spoil, change) => {
    const [app, page, other] = await appWith(2);
    const held = page.run(connect);
    await app.settle();
    spoil(held);
    other.run(() => change(connect()));
    await app.settle();
    expect(told(page)).toEqual([[STALE, 'AppStorageV2["Account"]']]);
    expect(page.run(() => ({ ...connect() }))).toEqual(other.run(() => ({ ...connect() })));
    await expect(page.complete(() => transaction(() => held.n))).rejects.toMatchObject({ code: STALE });
  });

  test('that is frozen goes on taking changes to its fields', async () => {
    const [app, page, other] = await appWith(2);
    const held = Object.freeze(page.run(connect));
    await app.settle();
    other.run(() => count(connect()));
    await app.settle();
    expect([held.n, page.errors]).toEqual([2, []]);
  });
});

describe('a restore that throws', () => {
  beforeEach(() => void catchWarnings());
  const docOf = (fields, items) =>
    version('Doc', () => ({ title: '', items: items.map(() => new (version('Item', fields))()) }), {
      types: { items: version('Item', fields) },
    });
  const lastRun = () =>
    appAfter(() => {
      open(docOf({ n: 1 }, [0])).title = 'saved';
    });
  const newDoc = () => docOf(() => ({ n: 1, loading: Promise.resolve() }), []);

  test('at the join is reported, and the join goes on', async () => {
    const app = await lastRun();
    (await app.join()).run(() => AppStorage.setOrCreate('balance', 100));
    const page = app.context();
    const [doc, balance] = page.run(() => [open(newDoc()), AppStorage.setAndRef('balance', 0)]);
    await page.join();
    await page.complete(synced);
    expect([doc.title, balance.get()]).toEqual(['saved', 100]);
    expect(told(page)).toEqual([[140115, 'PersistenceV2["doc"]']]);
  });

  test('in connect does not leave the default in place of the saved data', async () => {
    const page = await (await lastRun()).join();
    const Doc = newDoc();
    expect(() => page.run(() => open(Doc))).toThrow(/Promise/);
    expect(page.run(() => PersistenceV2.connect(Doc, 'doc').title)).toBe('saved');
  });
});

test('a prop that cannot be copied spoils no other key', async () => {
  let isBroken = false;
  const part = {
    n: 1,
    get label() {
      return isBroken ? fail() : '';
    },
  };
  const { page, other } = await appHolding(part);
  const props = page.run(() => [AppStorage.prop('settings'), AppStorage.prop('balance')]);
  isBroken = true;
  await other.complete(() =>
    transaction(() => {
      get('settings').more = 1;
      addToBalance(50);
    }),
  );
  expect([page.run(() => props[1].get()), page.errors.map(({ code }) => code)]).toEqual([150, [9900010]]);
  await page.complete(() => transaction(() => addToBalance(1)));
  expect(other.run(() => get('balance'))).toBe(151);
});
