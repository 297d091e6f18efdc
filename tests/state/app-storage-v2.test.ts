import { AppStorage, AppStorageV2, Observed, ObservedV2, PersistenceV2, registerClass, Trace, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { codeOf, METHODS } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

@ObservedV2
class Cart {
  @Trace total = 0;
}
@ObservedV2
class GiftCart extends Cart {}
class Plain {
  n = 0;
}
const newCart = () => new Cart();

describe.each([
  { name: 'AppStorageV2.connect', store: AppStorageV2, connect: AppStorageV2.connect },
  ...METHODS.map(({ name, connect }) => ({ name: `PersistenceV2.${name}`, store: PersistenceV2, connect })),
])('$name', ({ store, connect }) => {
  test('without a key uses the registered name of the class, or else its own', () => {
    @Observed
    class Legacy {}
    class Minified {}
    registerClass(Minified, 'Readable');
    for (const type of [Cart, Plain, Legacy, Minified]) connect(type, undefined, () => new type());
    expect(store.keys()).toEqual(['Cart', 'Plain', 'Legacy', 'Readable']);
    store.remove(Minified);
    expect(store.keys()).toEqual(['Cart', 'Plain', 'Legacy']);
  });

  test.each([
    ['of two letters', 'ab', true, 0],
    ['of 255 characters', 'a_9'.repeat(85), true, 0],
    ['that Object.prototype has', '__proto__', true, 0],
    ['of one letter', 'a', true, 1],
    ['with other characters', '§1 v2:el1:é', true, 1],
    ['of 256 characters', 'k'.repeat(256), true, 1],
    ['of 1,023 characters', 'k'.repeat(1023), true, 1],
    ['of 1,024 characters', 'k'.repeat(1024), false, 1],
    ['that is empty', '', false, 1],
  ])('with a key %s', (_, key, works, warnings) => {
    const warn = catchWarnings();
    const cart = new Cart();
    expect(connect(Cart, key, () => cart)).toBe(works ? cart : undefined);
    expect([store.keys(), warn.mock.calls.length]).toEqual([works ? [key] : [], warnings]);
  });

  test.each([[42], [0], [false], [Symbol('cart')], [{}], [['cart']]])('refuses %o for a key', (key) => {
    expect([codeOf(() => connect(Cart, key, newCart)), store.keys()]).toEqual([140116, []]);
  });

  test('takes null for no key', () => {
    connect(Cart, null, newCart);
    expect(store.keys()).toEqual(['Cart']);
  });

  test('stores nothing under a key that is past the size limit, and quotes only its start', () => {
    const warn = catchWarnings();
    const key = 'k'.repeat(129 * 2 ** 20);
    expect([connect(Cart, key, newCart), store.keys()]).toEqual([undefined, []]);
    expect(warn.mock.calls.map(([message]) => message.length < 300)).toEqual([true]);
  });

  test.each([
    ['a V2 instance', Cart, new Cart()],
    ['an instance of a subclass', Cart, new GiftCart()],
    ['an undecorated instance', Plain, new Plain()],
  ])('returns %s as it is, and runs no creator again', (_, type, made) => {
    const creator = vi.fn(() => made);
    for (const given of [creator, creator, undefined]) expect(connect(type, 'key', given)).toBe(made);
    expect(creator).toHaveBeenCalledTimes(1);
  });

  test.each([
    [Array, () => [1]],
    [Map, () => new Map([['a', 1]])],
    [Set, () => new Set([1])],
    [Date, () => new Date(1)],
    [Object, () => ({ a: 1 })],
  ])('accepts %o, and gives the same proxy each time', (type, creator) => {
    const value = connect(type, 'key', creator);
    expect(value).toEqual(creator());
    expect(connect(type, 'key')).toBe(value);
  });

  test.each([
    ['no type', undefined, newCart, 140103],
    ['a name for a type', 'Cart', newCart, 140103],
    ['an instance for a type', new Cart(), newCart, 140103],
    ['no creator', Cart, undefined, 140104],
    ['an instance for a creator', Cart, new Cart(), 140104],
    ['a creator of another class', Cart, () => new Plain(), 140107],
    ['a creator of the base class', GiftCart, newCart, 140107],
    ['a creator of a lookalike', Cart, () => ({ total: 0 }), 140107],
    ['a creator of null', Cart, () => null, 140107],
    ['a creator that throws', Cart, () => connect(Plain, 'inner'), 140104],
    ['a default that cannot be shared', Cart, () => Object.assign(new Cart(), { total: new WeakMap() }), 140115],
  ])('refuses %s, and stores nothing', (_, type, creator, code) => {
    expect(() => connect(type, 'key', creator)).toThrow(expect.objectContaining({ name: 'BusinessError', code }));
    expect(store.keys()).toEqual([]);
    expect(connect(Plain, 'key', () => new Plain())).toBeInstanceOf(Plain);
  });

  test('compares the name of the class with that of the first call, whatever the object is', () => {
    const gift = connect(Cart, 'base', () => new GiftCart());
    connect(GiftCart, 'sub', () => new GiftCart());
    const calls = [() => connect(GiftCart, 'base'), () => connect(Cart, 'sub'), () => connect(Plain, 'base', newCart)];
    expect(calls.map(codeOf)).toEqual([140107, 140107, 140107]);
    expect(connect(Cart, 'base')).toBe(gift);

    const [first, second] = [class Twin {}, class Twin {}];
    const twin = connect(first, 'twin', () => new first());
    expect(connect(second, 'twin')).toBe(twin);
  });

  test('lets a creator connect other keys', () => {
    const outer = connect(Plain, 'outer', () => Object.assign(new Plain(), { cart: connect(Cart, 'inner', newCart) }));
    expect(outer.cart).toBe(connect(Cart, 'inner'));
  });

  test('lists keys in the order of their creation, in a new array', () => {
    for (const key of ['zz', '20', '10', 'aa']) connect(Cart, key, newCart);
    store.remove('zz');
    connect(Cart, 'zz', newCart);
    store.keys().pop();
    expect(store.keys()).toEqual(['20', '10', 'aa', 'zz']);
  });

  test('and remove of a class takes only the key of its name', () => {
    for (const key of [undefined, 'other']) connect(Cart, key, newCart);
    store.remove(Cart);
    expect(store.keys()).toEqual(['other']);
  });

  test.each(['', null, undefined])('and remove of %o only logs', (key) => {
    const warn = catchWarnings();
    connect(Cart, 'key', newCart);
    store.remove(key);
    expect([store.keys(), warn.mock.calls.length]).toEqual([['key'], 1]);
  });

  test('and remove refuses what is neither a key nor a class', () => {
    expect([0, true, {}, new Cart()].map((key) => codeOf(() => store.remove(key)))).toEqual(Array(4).fill(140116));
  });

  test('starts afresh after remove, while the old object goes on working', async () => {
    const old = connect(Cart, 'key', newCart);
    const totals = [];
    watch(
      () => old.total,
      (total) => totals.push(total),
    );
    store.remove('key');
    expect(codeOf(() => connect(Cart, 'key'))).toBe(140104);
    const next = connect(GiftCart, 'key', () => new GiftCart());
    old.total = 5;
    await endOfTask();
    expect([totals, next.total]).toEqual([[5], 0]);
  });

  test('and remove are seen by a watcher of the keys', async () => {
    const seen = [];
    watch(store.keys, (keys) => seen.push(keys));
    connect(Cart, 'key', newCart);
    await endOfTask();
    store.remove('key');
    await endOfTask();
    expect(seen).toEqual([['key'], []]);
  });
});

test.each([AppStorageV2, PersistenceV2])('%o takes a creator in place of the key, ahead of a later one', (store) => {
  const [cart, later] = [new Cart(), vi.fn()];
  expect(store.connect(Cart, () => cart, later)).toBe(cart);
  expect([store.keys(), later.mock.calls]).toEqual([['Cart'], []]);
});

test.each(['unknown', Plain])('AppStorageV2.remove of %o, which is not connected, only logs', (key) => {
  const warn = catchWarnings();
  AppStorageV2.connect(Cart, newCart);
  AppStorageV2.remove(key);
  expect([AppStorageV2.keys(), warn.mock.calls.length]).toEqual([['Cart'], 1]);
});

test('AppStorage, AppStorageV2 and PersistenceV2 each have their own keys', () => {
  AppStorage.setOrCreate('key', 1);
  const kept = PersistenceV2.connect(Plain, 'key', () => new Plain());
  const cart = AppStorageV2.connect(Cart, 'key', newCart);
  AppStorage.clear();
  expect(AppStorageV2.connect(Cart, 'key')).toBe(cart);
  AppStorageV2.remove('key');
  expect(PersistenceV2.connect(Plain, 'key')).toBe(kept);
});
