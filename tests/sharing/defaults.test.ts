import { AppStorage, Environment, Observed, PersistentStorage, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith, forceCompaction } from '../support/steered-app.ts';

/** `winner` creates the key just before `loser`, which has not heard of it, sets a default. */
async function race(value, loserActs) {
  const [app, winner, loser] = await appWith(2);
  winner.run(() => AppStorage.setOrCreate('key', value));
  const held = loser.run(loserActs);
  await app.settle();
  const result = winner.run(() => AppStorage.get('key'));
  expect(loser.run(() => AppStorage.get('key'))).toEqual(result);
  return { app, winner, loser, held, result };
}

test.each([
  ['setAndLink', () => AppStorage.setAndLink('key', 'default')],
  ['setAndRef', () => AppStorage.setAndRef('key', 'default')],
  ['setAndProp', () => AppStorage.setAndProp('key', 'default')],
  ['persistProp', () => PersistentStorage.persistProp('key', 'default') ?? AppStorage.ref('key')],
  ['envProp', () => Environment.envProp('key', 'default') && AppStorage.ref('key')],
])('the default of %s loses to a value that another context has, and its handle follows', async (_, setDefault) => {
  const { held, result } = await race('chosen', setDefault);
  expect([result, held.get()]).toEqual(['chosen', 'chosen']);
});

describe('the object of a default that lost', () => {
  const setDefault = (value) => AppStorage.setAndLink('key', value).get();

  test("stays the key's value, takes the winner's data, and keeps its own writes", async () => {
    const { app, loser, held, result } = await race({ name: 'theirs', size: { w: 5, h: 5 }, tags: ['t'] }, () => {
      const doc = setDefault({ name: '', size: { w: 0, h: 0 }, tags: [], onlyHere: 1 });
      doc.size.h = 9;
      doc.tags.push('mine');
      return { doc, size: doc.size };
    });
    expect(result).toEqual({ name: 'theirs', size: { w: 5, h: 9 }, tags: ['t', 'mine'] });
    expect(loser.run(() => AppStorage.get('key'))).toBe(held.doc);
    expect(held.doc.size).toBe(held.size);

    held.size.w = 1;
    await app.settle();
    expect([result.size.w, loser.errors]).toEqual([1, []]);
  });

  test('counts a write even when it equals the default', async () => {
    const { result } = await race({ n: 5 }, () => Object.assign(setDefault({ n: 0 }), { n: 0 }));
    expect(result).toEqual({ n: 0 });
    expect((await race([5, 5], () => setDefault([0, 0]).fill(0, 1))).result).toEqual([5, 0]);
    expect((await race(5, () => AppStorage.setAndLink('key', 0).set(0))).result).toBe(0);
  });

  test('reports once a write that has no counterpart', async () => {
    const { loser, result } = await race({ user: null }, () =>
      Object.assign(setDefault({ user: {} }).user, { a: 1, b: 2 }),
    );
    expect(result).toEqual({ user: null });
    expect(loser.errors).toMatchObject([{ code: 9900008, message: expect.stringContaining('AppStorage["key"]') }]);
  });

  test('matches array items by index, but removes only those that it saw', async () => {
    const { loser, result } = await race(['same', 'precious', { n: 1 }, 3], () => {
      const list = setDefault(['same', 'sample', { n: 0 }, 0]);
      list[2].seen = true;
      list[3] = 7;
      list.splice(0, 2);
    });
    expect(result).toEqual(['precious', { n: 1, seen: true }, 7]);
    expect(loser.errors).toMatchObject([{ code: 9900008 }]);
  });

  test('keeps the methods of a subclass that has no name of its own', async () => {
    @Observed
    class Shape {}
    class Square extends Shape {}
    expect((await race(new Square(), () => setDefault(new Square()))).held).toBeInstanceOf(Square);
  });

  test('leaves alone an object that was already shared', async () => {
    const [app, winner, loser] = await appWith(2);
    loser.run(() => AppStorage.setOrCreate('first', { name: 'first' }));
    await app.settle();
    winner.run(() => AppStorage.setOrCreate('key', { name: 'chosen' }));
    loser.run(() => setDefault(AppStorage.get('first')));
    await app.settle();
    expect(loser.run(() => [AppStorage.get('first').name, AppStorage.get('key').name])).toEqual(['first', 'chosen']);
  });

  test('stays live when the winner is an object that this context already holds', async () => {
    const [app, winner, loser] = await appWith(2);
    winner.run(() => AppStorage.setOrCreate('items', [{ n: 1 }]));
    await app.settle();
    const item = loser.run(() => AppStorage.get('items')[0]);
    winner.run(() => AppStorage.setOrCreate('key', AppStorage.get('items')[0]));
    const held = loser.run(() => setDefault({ n: 0 }));
    await app.settle();
    expect(loser.run(() => AppStorage.get('key'))).toBe(item);
    held.n += 1;
    expect([held.n, item.n]).toEqual([2, 2]);
    winner.run(() => (AppStorage.get('key').other = 3));
    await app.settle();
    expect([held, item]).toEqual(Array(2).fill({ n: 2, other: 3 }));
  });
});

describe('writes made before the app starts', () => {
  async function running() {
    const [app, other] = await appWith(1);
    other.run(() => AppStorage.setOrCreate('doc', { theirs: 1, count: 5, log: ['theirs'] }));
    other.run(() => AppStorage.setOrCreate('written', 'theirs'));
    await app.settle();
    return { other, page: app.context() };
  }
  const everything = () => Object.fromEntries([...AppStorage.keys()].map((key) => [key, AppStorage.get(key)]));

  test('join it, while their defaults lose', async () => {
    const { other, page } = await running();
    const onChange = vi.fn();
    page.run(() => {
      AppStorage.setAndRef('doc', { theirs: 0, count: 0, log: [] }).get().log.push('early');
      AppStorage.setOrCreate('written', 'early');
      watch(() => AppStorage.get('doc').count, onChange);
    });
    await page.join();
    expect(other.run(everything)).toEqual({ doc: { theirs: 1, count: 5, log: ['theirs', 'early'] }, written: 'early' });
    expect(onChange.mock.calls).toEqual([[5, 0]]);
  });

  test('do not pile up, however many there are', async () => {
    const { other, page } = await running();
    const doc = page.run(() => AppStorage.setAndLink('doc', { theirs: 0, count: 0, log: [] }).get());
    for (let n = 1; n <= 2000; n++) {
      page.run(() => AppStorage.setOrCreate('written', { n, padding: 'x'.repeat(10_000) }));
      doc.count = n;
      doc.log.splice(0, 1, n);
      await endOfTask();
    }
    await page.join();
    expect(JSON.stringify(page.batches()).length).toBeLessThan(1_500_000);
    expect(other.run(everything)).toMatchObject({
      doc: { theirs: 1, count: 2000, log: ['theirs', 2000] },
      written: { n: 2000 },
    });
    expect(other.run(() => AppStorage.delete('doc'))).toBe(false);
  });

  test('still count after compaction, also when they equal the default', async () => {
    const { other, page } = await running();
    await page.run(() => {
      const link = AppStorage.setAndLink('doc', { theirs: 0, count: 0, log: [] });
      link.get().count = 0;
      link.set(link.get());
      return forceCompaction();
    });
    await page.join();
    expect(other.run(() => AppStorage.get('doc'))).toEqual({ theirs: 1, count: 0, log: ['theirs'] });
  });

  test('after a stop join it again, without bringing back old values', async () => {
    const { other, page } = await running();
    await page.join();
    const doc = page.run(() => AppStorage.get('doc'));
    await page.leave();
    other.run(() => [AppStorage.set('written', 'newer'), AppStorage.get('doc').theirs++]);
    doc.log.shift();
    await page.join();
    expect(page.run(everything)).toEqual({ doc: { theirs: 2, count: 5, log: [] }, written: 'newer' });
    expect(page.run(() => AppStorage.get('doc'))).toBe(doc);
  });
});
