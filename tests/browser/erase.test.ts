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

test("a page gets no data while its start may still fail, so none reaches the page's next profile", async ({
  browser,
}) => {
  const ada = await browser.open();
  await ada.run(({ start }) => start({ profile: 'ada' }).then(() => {}));
  await ada.run(save, { name: 'Ada' });
  const held = [];
  const tab = await browser.open((page) => page.route(/ability-window/, (route) => void held.push(route)));
  const failing = tab.run(({ failureOf, start }) =>
    failureOf(() => start({ profile: 'ada', container: document.body })),
  );
  await expect.poll(() => held.length).toBe(1);
  // This tab asks the hub after the other, which would have its snapshot by now.
  await (await browser.open()).run(({ start }) => start({ profile: 'ada' }).then(() => {}));
  await held[0].abort();

  expect((await failing).message).toMatch(/could not be loaded/);
  expect(await tab.run(({ AppStorage }) => [...AppStorage.keys()])).toEqual([]);
});
