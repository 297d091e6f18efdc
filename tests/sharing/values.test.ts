import { AppStorage, BusinessError, Observed, PersistentStorage, registerClass, synced, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { appWith, SteeredApp } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

/** What another context gets, and what the next run of the app gets from disk. */
const routes = {
  async 'to another context'(value) {
    const [app, a, b] = await appWith(2);
    a.run(() => AppStorage.setOrCreate('key', value));
    await app.settle();
    return b.run(() => AppStorage.get('key'));
  },
  async 'by way of the disk'(value) {
    const [app, a] = await appWith(1);
    a.run(() => PersistentStorage.persistProp('key', value));
    await app.settle();
    return (await app.restarted().join()).run(() => PersistentStorage.persistProp('key', 0) ?? AppStorage.get('key'));
  },
};

describe.each(Object.entries(routes))('%s', (_, send) => {
  test.each([undefined, null, Number.NaN, -0, Number.NEGATIVE_INFINITY, '', '§', '§app', '§§', '\ud800 状态'])(
    'the primitive %o is unchanged',
    async (value) => {
      expect(await send(value)).toBe(value);
      const { field, map } = await send({ field: value, map: new Map([[value, value]]) });
      expect([field, map.get(value)]).toEqual([value, value]);
    },
  );

  test('built-in types are unchanged', async () => {
    const make = () => ({
      date: new Date(1234),
      big: 2n ** 80n,
      floats: Float64Array.of(0.5, -0),
      view: new DataView(Uint8Array.of(1, 2, 3).buffer, 1),
      buffer: Uint8Array.of(4).buffer,
      pattern: /a+/giu,
      members: new Set([1, 'two', { three: 3 }]),
    });
    const { blob, members, ...rest } = await send({ ...make(), blob: new Blob(['text'], { type: 'text/plain' }) });
    expect({ ...rest, members: new Set(members) }).toEqual(make());
    expect([await blob.text(), blob.type]).toEqual(['text', 'text/plain']);
  });

  test('an error keeps its class, code and cause', async () => {
    const { error } = await send({ error: new BusinessError(7, 'outer', { cause: new RangeError('inner') }) });
    expect(error).toBeInstanceOf(BusinessError);
    expect(error.cause).toBeInstanceOf(RangeError);
    expect([error.code, error.message, error.cause.message]).toEqual([7, 'outer', 'inner']);
  });

  test('shared references and cycles are kept', async () => {
    const part = {};
    const value = { part, list: [part], map: new Map([[part, part]]) };
    const copy = await send(Object.assign(value, { self: value }));
    expect(copy.self).toBe(copy);
    expect(copy.list[0]).toBe(copy.part);
    expect(copy.map.get(copy.part)).toBe(copy.part);
  });

  test('a field named __proto__ is a field', async () => {
    const copy = await send(JSON.parse('{ "__proto__": { "polluted": true } }'));
    expect(Object.keys(copy)).toEqual(['__proto__']);
    expect([copy.polluted, {}.polluted]).toEqual([undefined, undefined]);
  });

  test('20,000 levels of nesting arrive', async () => {
    let value = { depth: 0 };
    while (value.depth < 20_000) value = { depth: value.depth + 1, inner: value };
    let levels = 0;
    for (let level = await send(value); level.inner; level = level.inner) levels++;
    expect(levels).toBe(20_000);
  });

  test('an instance has its methods, and its constructor does not run again', async () => {
    const constructed = vi.fn();
    @Observed
    class Account {
      balance = constructed() ?? 5;
      doubled() {
        return this.balance * 2;
      }
    }
    const [account] = await send([new Account()]);
    expect(account).toBeInstanceOf(Account);
    expect([account.doubled(), constructed.mock.calls.length]).toEqual([10, 1]);
  });

  test('an instance of a class with no name to go by is plain data', async () => {
    class Unnamed {
      n = 1;
    }
    expect(Object.getPrototypeOf(await send(new Unnamed()))).toBe(Object.prototype);
  });

  test('a function-valued field stays behind, and a function in an array says so when it is called', async () => {
    const copy = await send({ n: 1, onTap() {}, handlers: [() => {}] });
    expect(Object.keys(copy)).toEqual(['n', 'handlers']);
    expect(copy.handlers[0]).toThrow(/belongs to another context/);
  });
});

test("a context's functions are still there after others have changed the objects around them", async () => {
  const [app, a, b] = await appWith(2);
  const [onTap, handler] = [() => {}, () => {}];
  a.run(() => AppStorage.setOrCreate('key', { n: 1, onTap, handlers: [handler, 2] }));
  await app.settle();
  b.run(() => {
    const value = AppStorage.get('key');
    value.n++;
    value.handlers.reverse();
    AppStorage.set('key', value);
  });
  await app.settle();
  expect(a.run(() => AppStorage.get('key'))).toEqual({ n: 2, onTap, handlers: [2, handler] });
});

test('an instance that was saved under a class not loaded yet gets its methods when the class is registered', async () => {
  const app = new SteeredApp();
  app.disk.records.set('prop:key', ['§1', ['§1', 'object', 'LoadedLater', ['n', 4], 0]]);
  const later = await app.join();
  const onChange = vi.fn();
  later.run(() => {
    PersistentStorage.persistProp('key', null);
    watch(() => AppStorage.get('key').half?.(), onChange);
    registerClass(
      class {
        half() {
          return this.n / 2;
        }
      },
      'LoadedLater',
    );
  });
  await app.settle();
  expect(onChange.mock.calls).toEqual([[2, undefined]]);
});

test('a refused write sends nothing', async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => AppStorage.setOrCreate('form', { rows: [{}] }));
  await app.settle();
  expect(() => b.run(() => AppStorage.get('form').rows.push({ fine: 1 }, { wait: Promise.resolve() }))).toThrow(
    'AppStorage["form"].rows[2].wait is of type Promise',
  );
  await app.settle();
  expect(b.batches()).toEqual([]);
  expect(b.run(() => AppStorage.get('form'))).toEqual({ rows: [{}] });
});

test('what only looks like a Blob is refused at the write', () => {
  const disguised = new Proxy(new Blob([]), {});
  expect(() => AppStorage.setOrCreate('key', { disguised })).toThrow('AppStorage["key"].disguised');
});

test("a warning names the fields of a collection's subclass, which stay behind", () => {
  const warn = catchWarnings();
  class Playlist extends Array {
    title = 'mix';
  }
  AppStorage.setOrCreate('key', [Playlist.of(1), Playlist.of(2)]);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/Playlist.*\(title\)/)]]);
});

test('a batch that cannot be sent disconnects its context, and nothing after it is applied', async () => {
  const [app, a, b] = await appWith(2);
  vi.spyOn(a.toHub, 'send').mockImplementationOnce(() => {
    throw new Error('out of memory');
  });
  a.run(() => AppStorage.setOrCreate('first', 1));
  await expect(
    a.complete(() => Promise.resolve().then(() => AppStorage.setOrCreate('second', 2) ?? synced())),
  ).rejects.toThrow('out of memory');
  expect(a.errors).toMatchObject([{ code: 9900004 }]);
  await app.settle();
  expect([a.run(() => AppStorage.size()), b.run(() => AppStorage.size())]).toEqual([2, 0]);
});

test('objects that are nearly alike keep their own fields, in their own order', async () => {
  const [app, a, b] = await appWith(2);
  const wide = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`field${index}`, index]));
  const make = () => [{ x: 1, z: 2 }, { y: 3, z: 4 }, { x: 5, z: 6 }, { z: 7, x: 8 }, { z: 9 }, {}, { ...wide, z: 0 }];
  const change = ([first, , third]) => {
    first.x = 10;
    delete third.x;
    third.w = 11;
  };
  const shown = () => JSON.stringify(AppStorage.get('objects'));
  await a.complete(async () => AppStorage.setOrCreate('objects', make()));
  expect(b.run(shown)).toBe(JSON.stringify(make()));

  await b.complete(async () => change(AppStorage.get('objects')));
  const expected = make();
  change(expected);
  expect([a, await app.join()].map((context) => context.run(shown))).toEqual(Array(2).fill(JSON.stringify(expected)));
});
