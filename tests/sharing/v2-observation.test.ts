import {
  AppStorage,
  AppStorageV2,
  Computed,
  type IMonitor,
  LocalStorage,
  Monitor,
  ObservedV2,
  PersistentStorage,
  SyncMonitor,
  Trace,
  transaction,
  UIUtils,
  watch,
} from 'arkstage';
import { describe, expect, test } from 'vitest';
import { appWith, SteeredApp } from '../support/steered-app.ts';
import { Box, inTurn, Point, started, summary, watched } from '../support/v2-classes.ts';

const logs = new WeakMap<object, string[]>();

/** The calls of that object's monitors. They are kept beside it, since a field would be shared. */
function logOf(object: object): string[] {
  if (!logs.has(object)) logs.set(object, []);
  return logs.get(object);
}

@ObservedV2
class Cart {
  @Trace prices = [1];
  @Trace owner = 'ann';
  @Trace spot = new Point();
  note = '';
  @Computed get total() {
    return this.prices.reduce((sum, price) => sum + price, 0);
  }
  @Computed get caption() {
    return `${this.owner}${this.note}`;
  }
  @Monitor('total', 'spot.x') onChange(monitor: IMonitor) {
    logOf(this).push(summary(monitor));
  }
  @SyncMonitor('owner', 'note') onOwner(monitor: IMonitor) {
    if (!this.owner) throw new RangeError('No owner');
    logOf(this).push(`${summary(monitor)} at ${this.total}`);
  }
}

/** An object that one context has made, and the one that arrived for it in another. */
async function shared<T extends object>(make: () => T) {
  const [app, a, b] = await appWith(2);
  const mine = a.run(make);
  a.run(() => AppStorageV2.connect(mine.constructor, 'key', () => mine));
  await app.settle();
  const theirs: T = b.run(() => AppStorageV2.connect(mine.constructor, 'key'));
  const change = (context, work: () => unknown) => context.complete(async () => work());
  await app.settle();
  return { app, a, b, mine, theirs, change };
}

describe('an object that has arrived', () => {
  test('has monitors and computed values, which run once in each context whoever writes', async () => {
    const { a, b, mine, theirs, change } = await shared(() => new Cart());
    await change(a, () => mine.prices.push(2, 3));
    await change(b, () => theirs.spot.x++);
    await change(b, () => (theirs.spot = new Point(5)));
    await change(a, () => mine.spot.x++);
    const expected = ['total: 1 > 6', 'spot.x: 0 > 1', 'spot.x: 1 > 5', 'spot.x: 5 > 6'];
    expect([logOf(mine), logOf(theirs), JSON.stringify(theirs)]).toEqual([expected, expected, JSON.stringify(mine)]);
  });

  test('shows a synchronous monitor the whole of a run from elsewhere', async () => {
    const { a, mine, theirs, change } = await shared(() => new Cart());
    await change(a, () => Object.assign(mine, { owner: 'bo' }, { owner: 'cy', prices: [7] }));
    expect(logOf(theirs)).toEqual(['owner: ann > cy at 7', 'total: 1 > 7']);
  });

  test('reports what a synchronous monitor throws over a change from elsewhere', async () => {
    const { a, b, mine, theirs, change } = await shared(() => new Cart());
    await change(a, () => expect(() => Object.assign(mine, { prices: [7], owner: '' })).toThrow(RangeError));
    expect([a.errors, b.errors.map(({ cause }) => cause.message), logOf(theirs)]).toEqual([
      [],
      ['No owner'],
      ['total: 1 > 7'],
    ]);
  });

  test('tells watchers and computed values of an untraced field, but no monitor', async () => {
    const { a, b, mine, theirs, change } = await shared(() => new Cart());
    const values = b.run(() => [watched(() => theirs.note), watched(() => theirs.caption)]);
    await change(a, () => (mine.note = '!'));
    expect([values, logOf(mine), logOf(theirs)]).toEqual([[['!'], ['ann!']], [], []]);
  });

  test.each([
    ['an array', () => [2, 1], 'value.*', (list) => list.sort(), 1],
    ['an inner array', () => [[]], 'value.0.*', (list) => list[0].push(1), 1],
    ['a Map', () => new Map(), 'value.*', (map) => map.set(1, 1), 1],
    ['a Set', () => new Set([1]), 'value.*', (set) => set.clear(), 1],
    ['a Date', () => new Date(0), 'value.*', (date) => date.setTime(1), 1],
    ['a traced field', () => new Point(), 'value.*', (point) => point.x++, 1],
    ['an untraced field', () => new Point(), 'value.*', (point) => (point.label = ''), 0],
    ['a plain object', () => ({ n: 0 }), 'value.n', (plain) => plain.n++, 0],
    ['a makeObserved object', () => UIUtils.makeObserved({ n: 0 }), 'value.*', (made) => made.n++, 1],
    [
      'the depths of one',
      () => UIUtils.makeObserved({ all: [{ n: 0 }] }),
      'value.all.0.n',
      (made) => made.all[0].n++,
      1,
    ],
    ['a makeObserved array', () => UIUtils.makeObserved([{ n: 0 }]), 'value.0.n', (made) => made[0].n++, 1],
  ])('is monitored like the original for a change to %s', async (_, make, path, write, count) => {
    const { a, b, mine, theirs, change } = await shared(() => new Box(make()));
    const note = (box: object) =>
      function onChange() {
        logOf(box).push(path);
      };
    for (const [context, box] of [
      [a, mine],
      [b, theirs],
    ]) {
      context.run(() => UIUtils.addMonitor(box, path, note(box), { enableWildcard: true }));
    }
    await change(a, () => write(mine.value));
    expect([logOf(mine).length, logOf(theirs).length]).toEqual([count, count]);
  });

  test('is observed in a field that an undecorated subclass declared again', async () => {
    class OwnedCart extends Cart {
      owner = 'bo';
    }
    const { a, mine, theirs, change } = await shared(() => new OwnedCart());
    await change(a, () => (mine.owner = 'cy'));
    expect([logOf(mine), logOf(theirs)]).toEqual(Array(2).fill(['owner: bo > cy at 1']));
  });

  test('is monitored inside another before the app has read it', async () => {
    const { a, mine, theirs, change } = await shared(() => new Box([]));
    await change(a, () => mine.value.push(new Cart()));
    await change(a, () => mine.value[0].prices.push(1));
    expect(logOf(theirs.value[0])).toEqual(['total: 1 > 2']);
  });
});

test('the monitors of a default that loses hear the values of the winner, and its later changes', async () => {
  const [app, a, b] = await appWith(2);
  const connect = (prices: number[]) => AppStorageV2.connect(Cart, () => Object.assign(new Cart(), { prices }));
  const [winner, loser] = [a.run(() => connect([5])), b.run(() => connect([2]))];
  await app.settle();
  await a.complete(async () => winner.prices.push(1));
  expect([logOf(winner), logOf(loser)]).toEqual([['total: 5 > 6'], ['total: 2 > 5', 'total: 5 > 6']]);
});

test('an object whose class is loaded late gains its monitors and computed values', async () => {
  // The contexts of one process share their classes, so only the disk can hold an instance of an unknown one.
  const app = new SteeredApp();
  app.disk.records.set('prop:key', ['§1', ['§1', 'object', 'Gauge', ['level', 4], 0]]);
  const [a, b] = [await app.join(), await app.join()];
  const [mine, theirs] = [a, b].map((context) =>
    context.run(() => PersistentStorage.persistProp('key', null) ?? AppStorage.get('key')),
  );
  const halves = b.run(() => watched(() => theirs.half));
  await b.complete(async () => {
    @ObservedV2
    class Gauge {
      @Trace level = 0;
      @Trace unit?: string;
      @Computed get half() {
        return this.level / 2;
      }
      @Monitor('half', 'unit') onChange(monitor: IMonitor) {
        logOf(this).push(summary(monitor));
      }
    }
    expect(theirs).toBeInstanceOf(Gauge);
  });
  await a.complete(async () => (mine.level = 6));
  await b.complete(async () => (theirs.unit = 'bar'));
  const expected = ['half: 2 > 3', 'unit: undefined > bar'];
  expect([halves, logOf(mine), logOf(theirs)]).toEqual([[2, 3], expected, expected]);
});

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('a prop of %s', (_, open) => {
  test('copies a V2 instance inside its value, which is observed apart from the original', async () => {
    const cart = new Cart();
    const copy = await started(open().setAndProp('key', { cart }).get().cart);
    const totals = watched(() => copy.total);
    await inTurn(
      () => copy.prices.push(2),
      () => cart.spot.x++,
    );
    expect([copy instanceof Cart, copy.total, cart.total, copy.spot.x]).toEqual([true, 3, 1, 0]);
    expect([totals, logOf(cart)]).toEqual([[3], ['spot.x: 0 > 1']]);
  });
});

test('a watcher and a transaction that list the fields of an instance hear of one that another context adds', async () => {
  const [app, a, b] = await appWith(2);
  const [mine, seen] = [a.run(() => AppStorageV2.connect(Box, () => new Box(0))), []];
  await app.settle();
  const text = () => JSON.stringify(AppStorageV2.connect(Box));
  b.run(() => watch(text, (now) => seen.push(now)));
  // A traced write, even one that is undone, is what sends the new field.
  a.run(() => Object.assign(mine, { note: 'new', value: 1 }, { value: 0 }));
  const read = await b.complete(() => transaction(text));
  expect([read, ...seen]).toEqual(Array(2).fill('{"value":0,"note":"new"}'));
});
