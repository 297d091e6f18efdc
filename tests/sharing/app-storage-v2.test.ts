import { AppStorageV2, ObservedV2, Trace, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { appWith, forceCompaction } from '../support/steered-app.ts';
import { codeOf } from '../support/v2-stores.ts';

@ObservedV2
class Owner {
  @Trace name = '';
}
@ObservedV2
class Basket {
  @Trace items = [];
  @Trace owner = new Owner();
  note = '';
  count() {
    return this.items.length;
  }
}
class Tally {
  n = 0;
}
const connect = (type = Basket) => AppStorageV2.connect(type, 'key', () => new type());
const remove = () => AppStorageV2.remove('key');

test('a key that another context made needs no creator, runs none, and keeps its class', async () => {
  const [app, a, b] = await appWith(2);
  const mine = a.run(connect);
  await app.settle();
  const creator = vi.fn();
  const theirs = b.run(() => AppStorageV2.connect(Basket, 'key', creator));
  expect(b.run(() => [codeOf(() => connect(Tally)), AppStorageV2.connect(Basket, 'key')])).toEqual([140107, theirs]);
  theirs.items.push('tea');
  theirs.note = 'untraced';
  mine.owner.name = 'Ada';
  await app.settle();
  expect([mine.count(), mine.note, theirs.count(), theirs.owner.name]).toEqual([1, 'untraced', 1, 'Ada']);
  expect([creator.mock.calls, app.disk.writes]).toEqual([[], []]);
});

test.each([
  [Tally, (tally) => tally.n++, { n: 1 }],
  [Object, (object) => Object.assign(object, { n: 1 }), { n: 1 }],
  [Array, (list) => list.push(1), [1]],
  [Map, (map) => map.set(1, 2), new Map([[1, 2]])],
])('a change to an undecorated %o reaches other contexts', async (type, change, expected) => {
  const [app, a, b] = await appWith(2);
  const value = a.run(() => connect(type));
  await app.settle();
  change(value);
  await app.settle();
  expect(b.run(() => connect(type))).toEqual(expected);
});

describe('of two contexts that connect at once', () => {
  test("the loser's objects stay valid, take the winner's data, and keep their writes", async () => {
    const [app, a, b] = await appWith(2);
    const winner = a.run(() => AppStorageV2.connect(Basket, 'key', () => Object.assign(new Basket(), { note: 'won' })));
    const loser = b.run(connect);
    const { owner } = loser;
    winner.items.push('a');
    loser.items.push('b');
    owner.name = 'Bo';
    await app.settle();
    expect([winner, b.errors]).toEqual([loser, []]);
    expect([loser.note, loser.items.toSorted(), winner.owner.name]).toEqual(['won', ['a', 'b'], 'Bo']);
    expect(b.run(connect)).toBe(loser);
    expect(loser.owner).toBe(owner);
  });

  test("with different classes, the winner's class and data stand", async () => {
    const [app, a, b] = await appWith(2);
    const winner = a.run(connect);
    b.run(() => connect(Tally));
    await app.settle();
    expect([winner, b.run(() => codeOf(() => connect(Tally)))]).toEqual([new Basket(), 140107]);
  });
});

describe.each([
  ['as it is', () => {}],
  ['after compaction', forceCompaction],
])('what a page connected before it started, %s,', (_, disturb) => {
  test.each([
    ['becomes the key', [], ['early', 'late']],
    ['joins the key that exists', ['theirs'], ['early', 'late', 'theirs']],
  ])('%s', async (_, existing, expected) => {
    const [app, other] = await appWith(1);
    for (const item of existing) other.run(connect).items.push(item);
    const page = app.context();
    const basket = page.run(connect);
    basket.items.push('early');
    await page.run(disturb);
    await page.join();
    basket.items.push('late');
    await app.settle();
    expect(other.run(connect).items.toSorted()).toEqual(expected);
    expect(page.run(connect)).toBe(basket);
  });
});

describe('remove', () => {
  test('takes the key from every context, and from their watchers', async () => {
    const [app, a, b] = await appWith(2);
    const seen = [];
    b.run(() => watch(AppStorageV2.keys, (keys) => seen.push(keys)));
    a.run(connect);
    await app.settle();
    a.run(remove);
    await app.settle();
    expect([seen, b.run(() => codeOf(() => AppStorageV2.connect(Basket, 'key')))]).toEqual([[['key'], []], 140104]);
  });

  test('keeps a racing write to the old object out of the new one', async () => {
    const [app, a, b] = await appWith(2);
    a.run(connect);
    await app.settle();
    const old = b.run(connect);
    const next = a.run(() => remove() ?? connect());
    old.items.push('stale');
    await app.settle();
    await app.wait();
    old.items.push('later');
    await app.settle();
    expect([next.items, b.run(connect).items, old.items]).toEqual([[], [], ['stale', 'later']]);
  });
});

describe('a page that stops and starts again', () => {
  test('as the only one keeps its object, which no later run has', async () => {
    const [app, page] = await appWith(1);
    const basket = page.run(connect);
    await page.leave();
    basket.items.push('between');
    await page.join();
    const other = await app.join();
    expect(other.run(connect).items).toEqual(['between']);
    expect(page.run(connect)).toBe(basket);
    await page.leave();
    await other.leave();
    expect((await app.join()).run(AppStorageV2.keys)).toEqual([]);
  });

  test('does not bring back a key that was removed meanwhile', async () => {
    const [, page, other] = await appWith(2);
    page.run(connect);
    await page.leave();
    other.run(remove);
    await page.join();
    expect([page.run(AppStorageV2.keys), other.run(AppStorageV2.keys)]).toEqual([[], []]);
  });
});
