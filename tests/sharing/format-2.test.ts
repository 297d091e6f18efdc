import * as arkstage from 'arkstage';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { format2 } from '../fixtures/format-2.ts';
import { dump } from '../support/dump.ts';
import { AFTER_THE_CHANGE, changeOneKey, defineClasses, EVERYTHING, readEverything } from '../support/format-1.ts';
import { anything, mutate, mutation } from '../support/mutations.ts';
import { runs } from '../support/schedules.ts';
import { SteeredApp } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

const DAMAGED = 9900006;
const { AppStorage, PersistentStorage, saved } = arkstage;
const api = { ...arkstage, kept: {} };

const restore = (key: string) => PersistentStorage.persistProp(key, 'nothing saved') ?? AppStorage.get(key);

function appOn(rows) {
  const app = new SteeredApp();
  for (const [key, row] of Object.entries(rows)) app.disk.records.set(key, row);
  return app;
}

beforeEach(() => {
  // One key has a colon, of which a device would complain.
  catchWarnings();
  defineClasses(api, 0);
});

test('a database in format 2 gives every value back, also after a change and a compaction', async () => {
  const primitives = [undefined, Number.NaN, -0, Number.NEGATIVE_INFINITY, 2n ** 70n, '§x', '🎵\n'];
  const packed = [...primitives, { a: 2 }, { b: new Date(5) }, { added: true }, new Set([1]), 'filler '.repeat(130)];
  const app = appOn(format2());
  const context = await app.join();
  expect(await context.complete(() => readEverything(api))).toStrictEqual(EVERYTHING);
  expect(context.run(() => dump([restore('packed')]))).toBe(dump([packed]));
  await context.complete(() => changeOneKey(api));
  await app.pass(1000);
  expect([context.errors, app.disk.records.get('prop:packed').logs]).toEqual([[], 0]);

  const nextRun = await app.restarted().join();
  expect(await nextRun.complete(() => readEverything(api))).toStrictEqual(AFTER_THE_CHANGE);
  expect(nextRun.run(() => dump([restore('packed')]))).toBe(dump([packed]));
});

test('a damaged row is either used or reported and kept, and harms no other key', async () => {
  const stored = format2();
  const keys = ['packed', 'collections', 'opaque', 'count', 'flag', 'a:b', 'ring'];
  const read = (context, key: string) => context.run(() => dump([restore(key)]));
  const reader = await appOn(stored).join();
  const intact = Object.fromEntries(keys.map((key) => [key, read(reader, key)]));
  const rows = Object.keys(stored).filter((key) => /^bundle:|prop:(packed|collections|opaque)$/.test(key));
  const whole = anything.map((value) => [{ edit: 'replace', at: 0, from: 0, value }]);
  const damage = fc.oneof({ arbitrary: mutation, weight: 9 }, { arbitrary: whole, weight: 1 });

  async function check(row: string, edits) {
    const app = appOn({ ...stored, [row]: mutate(stored[row], edits, stored[row]) });
    const before = new Map(app.disk.records);
    const context = await app.join();
    const isReported = (key: string) =>
      context.errors.some(({ message }) => message.includes(`of "${key}" cannot be read. It is kept`));
    // A bundle's row harms a key only if it has another value for it that is well formed, and that is always reported.
    const isSuspect = (key: string) =>
      row.endsWith(`prop:${key}`) || (row.includes(`"prop:${key}"`) && isReported(key));
    for (const key of keys) {
      const found = read(context, key);
      if (!isSuspect(key)) expect(found, key).toBe(intact[key]);
    }

    context.run(() => keys.map((key) => AppStorage.set(key, [AppStorage.get(key)])));
    await app.pass(1000, 250);
    await context.complete(saved).catch(({ code }) => expect([code, keys.some(isReported)]).toEqual([DAMAGED, true]));
    const nextRun = await app.restarted().join();
    for (const key of keys.filter((each) => !isReported(each)))
      expect(read(nextRun, key), key).toBe(read(context, key));
    for (const key of keys.filter(isReported)) {
      expect(nextRun.errors.map(({ message }) => message)).toContainEqual(expect.stringContaining(`"${key}"`));
      for (const [name, value] of before)
        if (name.endsWith(`prop:${key}`)) expect(app.disk.records.get(name), name).toBe(value);
    }
  }

  const { seed, runs: numRuns } = runs(60);
  await fc.assert(fc.asyncProperty(fc.noBias(fc.constantFrom(...rows)), damage, check), {
    seed,
    numRuns,
    endOnFailure: true,
  });
});
