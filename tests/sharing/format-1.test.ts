import * as arkstage from 'arkstage';
import { expect, test } from 'vitest';
import { format1 } from '../fixtures/format-1.ts';
import { AFTER_THE_CHANGE, changeOneKey, defineClasses, EVERYTHING, readEverything } from '../support/format-1.ts';
import { appWith } from '../support/steered-app.ts';
import { SteeredDisk } from '../support/steered-disk.ts';
import { listenForFailures } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

const api = { ...arkstage, kept: {} };

async function openFixture(volume: unknown = 0) {
  // One key has a colon, of which a device would complain.
  catchWarnings();
  const disk = new SteeredDisk();
  for (const [key, value] of Object.entries(format1())) disk.records.set(key, value);
  defineClasses(api, volume);
  return appWith(1, disk);
}

test('a database in format 1 gives every value back', async () => {
  const [, context] = await openFixture();

  expect(await context.complete(() => readEverything(api))).toStrictEqual(EVERYTHING);
  expect(context.errors).toEqual([]);
});

test('changing one key writes no other, and the next run finds them all', async () => {
  const [app, context] = await openFixture();
  await context.complete(() => readEverything(api));
  await context.complete(() => changeOneKey(api));

  expect(app.disk.writes).toEqual([['prop:edited']]);
  const nextRun = await app.restarted().join();
  expect(await nextRun.complete(() => readEverything(api))).toStrictEqual(AFTER_THE_CHANGE);
});

test('the value that was quarantined returns to a class that has its type', async () => {
  const [, context] = await openFixture('quiet');
  context.run(listenForFailures);
  const { Player } = api.kept;

  expect(context.run(() => arkstage.PersistenceV2.connect(Player, () => new Player()).volume)).toBe('loud');
});
