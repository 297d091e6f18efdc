import {
  AppStorage,
  BusinessError,
  Environment,
  LocalStorage,
  onError,
  PersistentStorage,
  registerClass,
  watch,
} from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

const BAD_ARGUMENT = 401;
const UNSUPPORTED_VALUE = 140115;

function expectRefusal(attempt: () => unknown, code: number, ...mentions: (string | RegExp)[]) {
  let error: unknown;
  try {
    attempt();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(BusinessError);
  expect(error).toHaveProperty('code', code);
  for (const mention of mentions) expect((error as Error).message).toMatch(mention);
}

const call = (target: object, method: string, ...args: unknown[]) => Reflect.get(target, method).apply(target, args);
const creators = ['setOrCreate', 'setAndRef', 'setAndLink', 'setAndProp'];
const badKeys = [
  [7, '7'],
  [undefined, 'undefined'],
  [null, 'null'],
  [Symbol('crate'), 'Symbol(crate)'],
  [{}, 'object'],
] as const;

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('%s', (_, open) => {
  test.each([...creators, 'set', 'get', 'has', 'ref', 'link', 'prop', 'delete'])(
    '%s refuses a key that is no string, and says what it got',
    (method) => {
      const store = open();
      store.setOrCreate('7', 'seven');
      for (const [key, shown] of badKeys) {
        expectRefusal(() => call(store, method, key, 1), BAD_ARGUMENT, /key.*string/i, shown);
      }
      expect([[...store.keys()], store.get('7')]).toEqual([['7'], 'seven']);
    },
  );

  describe.each([
    ['function', () => 1, '. Store an object'],
    ['symbol', Symbol('crate'), '. Store a string'],
    ['bigint', 5n, '. Store an object'],
  ])('a %s as the whole value', (type, value, advice) => {
    test.each(creators)('is refused by %s, which leaves no key and no subscriber', (method) => {
      const store = open();
      expectRefusal(() => call(store, method, 'cargo', value), UNSUPPORTED_VALUE, 'cargo', type, advice);
      expect(store.size()).toBe(0);
      store.setOrCreate('cargo', 1);
      expect(store.delete('cargo')).toBe(true);
    });

    test('is refused by set and by every handle, which keep the old value', () => {
      const store = open();
      const handles = [store.setAndRef<unknown>('cargo', 'tea'), store.link('cargo'), store.prop('cargo')];
      expectRefusal(() => store.set('cargo', value), UNSUPPORTED_VALUE, 'cargo', type);
      for (const handle of handles) expectRefusal(() => handle.set(value), UNSUPPORTED_VALUE, 'cargo', type);
      expect(handles.map((handle) => handle.get())).toEqual(['tea', 'tea', 'tea']);
    });
  });
});

describe('the LocalStorage constructor', () => {
  test.each([5, 'cargo', true])('refuses %j in place of an object', (initial) => {
    expectRefusal(() => new LocalStorage(initial as never), BAD_ARGUMENT, 'LocalStorage', 'object');
  });

  test('names the property that it cannot store', () => {
    expectRefusal(() => new LocalStorage({ fine: 1, unload: () => {} }), UNSUPPORTED_VALUE, 'unload', 'function');
  });
});

describe.each([
  ['Promise', Promise.resolve()],
  ['WeakMap', new WeakMap()],
  ['WeakSet', new WeakSet()],
  ['WeakRef', new WeakRef({})],
])('a %s, which cannot reach another context,', (type, value) => {
  test.each(creators)('is refused by AppStorage.%s, with the key and the path to it', (method) => {
    expectRefusal(() => call(AppStorage, method, 'ship', value), UNSUPPORTED_VALUE, 'ship', type);
    const ship = { holds: [{}, { cargo: value }] };
    expectRefusal(() => call(AppStorage, method, 'ship', ship), UNSUPPORTED_VALUE, 'ship', 'holds[1].cargo', type);
    expect(AppStorage.size()).toBe(0);
  });

  test('is kept by LocalStorage', () => {
    const storage = new LocalStorage({ ship: { cargo: value } });
    expect(storage.get<{ cargo: unknown }>('ship')?.cargo).toBe(value);
  });
});

describe('a write of a Promise into a value of AppStorage', () => {
  const make = () => ({
    name: 'Vega' as unknown,
    deck: { crates: [1, 2] as unknown[], berths: new Map<unknown, unknown>([['a', 1]]), flags: new Set<unknown>() },
  });
  const bad = Promise.resolve();

  test.each<[string, (ship: ReturnType<typeof make>) => unknown, string]>([
    ['replacing the value', () => AppStorage.set('ship', { ...make(), name: bad }), 'name'],
    ['assigning a field', (ship) => Object.assign(ship, { name: bad }), 'name'],
    ['adding a field', (ship) => Object.assign(ship.deck, { crane: { hook: bad } }), 'deck.crane.hook'],
    ['defining a field', (ship) => Object.defineProperty(ship, 'name', { value: bad }), 'name'],
    ['assigning an index', (ship) => Reflect.set(ship.deck.crates, 1, bad), 'deck.crates[1]'],
    ['push, after a good item', (ship) => ship.deck.crates.push(3, bad), 'deck.crates[3]'],
    ['unshift', (ship) => ship.deck.crates.unshift(bad), 'deck.crates[0]'],
    ['splice', (ship) => ship.deck.crates.splice(0, 2, 9, bad), 'deck.crates[1]'],
    ['fill', (ship) => ship.deck.crates.fill(bad), 'deck.crates'],
    ['setting a Map value', (ship) => ship.deck.berths.set('a', bad), 'deck.berths'],
    ['setting a Map key', (ship) => ship.deck.berths.set(bad, 1), 'deck.berths'],
    ['adding to a Set', (ship) => ship.deck.flags.add({ bad }), 'deck.flags'],
  ])('by %s is refused with key and path, and nobody sees a change', async (_, write, path) => {
    const ship = AppStorage.setAndRef('ship', make()).get();
    const prop = AppStorage.prop('ship');
    const [copy, onChange] = [prop.get(), vi.fn()];
    watch(() => [JSON.stringify(AppStorage.get('ship')), ...ship.deck.berths, ...ship.deck.flags], onChange);

    expectRefusal(() => write(ship), UNSUPPORTED_VALUE, 'ship', path, 'Promise');

    await endOfTask();
    expect(AppStorage.get('ship')).toBe(ship);
    expect(ship).toEqual(make());
    expect(prop.get()).toBe(copy);
    expect(onChange).not.toHaveBeenCalled();
  });

  test('succeeds with the same object once the Promise is taken out', () => {
    const ship: { deck: { cargo: unknown } } = { deck: { cargo: bad } };
    expectRefusal(() => AppStorage.setOrCreate('ship', ship), UNSUPPORTED_VALUE, 'deck.cargo');
    ship.deck.cargo = 'tea';
    AppStorage.setOrCreate('ship', ship);
    expect(AppStorage.get('ship')).toEqual({ deck: { cargo: 'tea' } });
  });
});

describe.each([
  ['persistProp', PersistentStorage],
  ['envProp', Environment],
] as const)('%s', (method, owner) => {
  const good = { key: 'port', defaultValue: 'Cork' };

  test('refuses a bad key or default, and registers nothing', () => {
    for (const [key, shown] of badKeys) expectRefusal(() => call(owner, method, key, 1), BAD_ARGUMENT, 'string', shown);
    expectRefusal(() => call(owner, method, 'cargo', () => 1), UNSUPPORTED_VALUE, 'cargo', 'function');
    expectRefusal(() => call(owner, method, 'cargo', { due: new WeakMap() }), UNSUPPORTED_VALUE, 'cargo', 'due');
    expect([owner.keys(), AppStorage.size()]).toEqual([[], 0]);
  });

  test.each<[string, unknown, number, string[]]>([
    ['no list', undefined, BAD_ARGUMENT, [`${method}s`, 'array']],
    ['a bare entry', good, BAD_ARGUMENT, [`${method}s`, 'array']],
    ['a null entry', [good, null], BAD_ARGUMENT, [`${method}s`, 'null']],
    ['a name in place of an entry', [good, 'cargo'], BAD_ARGUMENT, [`${method}s`, 'cargo']],
    ['an entry with no key', [good, { defaultValue: 1 }], BAD_ARGUMENT, ['key', 'undefined']],
    ['a bad default', [good, { key: 'cargo', defaultValue: [new WeakSet()] }], UNSUPPORTED_VALUE, ['cargo', '[0]']],
  ])('in its list form refuses %s, and uses no entry at all', (_, list, code, mentions) => {
    expectRefusal(() => call(owner, `${method}s`, list), code, ...mentions);
    expect([owner.keys(), AppStorage.size()]).toEqual([[], 0]);
  });
});

test('deleteProp refuses a key that is no string', () => {
  PersistentStorage.persistProp('7', 1);
  expectRefusal(() => PersistentStorage.deleteProp(7 as never), BAD_ARGUMENT, 'string', '7');
  expect(PersistentStorage.keys()).toEqual(['7']);
});

test('watch says which argument is no function, and starts nothing', () => {
  const read = vi.fn();
  expectRefusal(() => watch('cargo' as never, () => {}), BAD_ARGUMENT, 'watch', 'first', 'function', 'cargo');
  expectRefusal(() => watch(read, undefined as never), BAD_ARGUMENT, 'watch', 'second', 'function');
  expect(read).not.toHaveBeenCalled();
});

test('onError refuses a listener that is no function', () => {
  expectRefusal(() => onError({} as never), BAD_ARGUMENT, 'onError', 'function');
});

test('registerClass refuses what is no class, and a missing or empty name', () => {
  class Crate {}
  for (const type of [new Crate(), () => {}, undefined]) {
    expectRefusal(() => registerClass(type as never, 'Crate'), BAD_ARGUMENT, 'registerClass', 'a class');
  }
  for (const name of ['', undefined, 7]) {
    expectRefusal(() => registerClass(Crate, name as never), BAD_ARGUMENT, 'registerClass', 'name');
  }
});
