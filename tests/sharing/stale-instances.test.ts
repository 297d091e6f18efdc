/** An instance that is observed through accessors is replaced if it cannot take a change, and only then. */

import { AppStorage, AppStorageV2, transaction } from 'arkstage';
import { beforeEach, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

const STALE = 9900018;
const stored = () => AppStorage.get('account');
const codes = (context) => context.errors.map(({ code }) => code);

class Account {
  #bonus = 0;
  n = 1;
  peek = () => this.n;

  read() {
    return this.n + this.#bonus;
  }
}

beforeEach(() => void catchWarnings());

async function appHolding(account) {
  const [app, page, other] = await appWith(2);
  page.run(() => {
    AppStorage.setOrCreate('account', account);
    AppStorage.setOrCreate('copied', 0);
  });
  await app.settle();
  const change = async (fields) => {
    other.run(() => Object.assign(stored(), fields));
    await app.settle();
  };
  return { app, page, other, change };
}

test.each([
  ['left alone', () => {}],
  ['sealed', Object.seal],
  ['frozen', Object.freeze],
])('one that has accessors and is %s takes a change to a field', async (_, lock) => {
  const account = new Account();
  const { page, change } = await appHolding(account);
  page.run(() => stored().read());
  lock(account);
  await change({ n: 2 });
  expect([page.run(() => [stored().n, stored().read(), stored().peek()]), codes(page)]).toEqual([[2, 2, 2], []]);
});

test.each([
  ['a read-only value', { value: 1, writable: false }],
  ['a getter', { get: () => 1 }],
])('one whose accessor was replaced with %s is replaced', async (_, property) => {
  const account = new Account();
  const { page, change } = await appHolding(account);
  page.run(() => stored().read());
  await endOfTask();
  Object.defineProperty(account, 'n', property);
  await change({ n: 2 });
  expect([page.run(() => stored().n), codes(page)]).toEqual([2, [STALE]]);
});

test.each([
  ['has accessors', () => stored().read()],
  ['has none', () => {}],
])('the copy of one that %s has its class, and no function that reads the old one', async (_, use) => {
  const account = new Account();
  const { page, change } = await appHolding(account);
  page.run(use);
  Object.freeze(account);
  await change({ n: 2, more: 1 });
  page.run(() => {
    expect([stored().n, stored().peek]).toEqual([2, undefined]);
    expect(Object.getPrototypeOf(stored())).toBe(Account.prototype);
  });
  expect(codes(page)).toEqual([STALE]);
});

test.each(['read', 'peek'])('a transaction checks what %s gives of one that is sealed', async (method) => {
  const account = new Account();
  const { page, other, change } = await appHolding(account);
  Object.seal(account);
  page.paused = true;
  await change({ n: 2 });
  const done = page.run(() => transaction(() => AppStorage.set('copied', stored()[method]())));
  await endOfTask();
  page.paused = false;
  await page.complete(() => done);
  expect(other.run(() => AppStorage.get('copied'))).toBe(2);
});

test.each([
  ['deleted', (note) => delete note.text],
  ['deleted and added again', (note) => delete note.text && Object.assign(note, { text: 'mine' })],
])('a V2 instance takes a change to a field that it has %s unseen', async (_, edit) => {
  class Note {
    text = '';
  }
  const connect = () => AppStorageV2.connect(Note, () => new Note());
  const [app, page, other] = await appWith(2);
  const held = page.run(connect);
  await app.settle();
  edit(held);
  other.run(() => Object.assign(connect(), { text: 'theirs' }));
  await app.settle();
  expect([held.text, page.run(connect) === held, codes(page)]).toEqual(['theirs', true, []]);
});
