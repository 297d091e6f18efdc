import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { withDatabase } from './support/database.ts';
import { freeze } from './support/page-states.ts';
import { problems, save, startedTab } from './support/steps.ts';

async function afterErasure({ AppStorage, app, when }) {
  await when(() => app.status.reason === 'erased');
  return [app.status.state, [...AppStorage.keys()]];
}

test('an erasure leaves no row of the app, and a frozen tab brings none back', async ({ browser }) => {
  const [frozen, tab] = [await startedTab(browser), await startedTab(browser)];
  await withDatabase(tab, { 'prop:damaged': 'not a record' });
  await frozen.run(save, { name: 'Ada', large: Array.from({ length: 3000 }, (_, n) => ({ n })) });
  const thaw = await freeze(frozen);

  const ability = await tab.start();
  const logOut = ({ ability }) => void ability.context.getApplicationContext().clearUpApplicationData();
  await ability.run(logOut).catch(() => {});
  expect(await tab.run(afterErasure)).toEqual(['stopped', []]);
  await thaw();

  expect(await frozen.run(afterErasure)).toEqual(['stopped', []]);
  expect(Object.keys(await withDatabase(tab))).toEqual(['format', 'owner', 'stamp']);
  expect([await frozen.run(problems), await tab.run(problems), frozen.errors, tab.errors]).toEqual([[], [], [], []]);
});

test('an older version is refused on newer data, which eraseData can still remove', async ({ browser }) => {
  const tab = await browser.open();
  const outcomes = await tab.run(async ({ eraseData, failureOf, options, start }) => {
    await (await start({ version: 2 })).stop();
    const refusal = await failureOf(start);
    await eraseData(options);
    return [refusal.code, (await start()).status.state];
  });
  expect(outcomes).toEqual([9900020, 'connected']);
});
