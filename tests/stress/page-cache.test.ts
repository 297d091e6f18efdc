/** The back/forward cache. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { navigateAway, WITH_PAGE_CACHE } from '../browser/support/page-states.ts';
import {
  addOne,
  locksOf,
  problems,
  read,
  remove,
  save,
  startedTab,
  subscribe,
  write,
} from '../browser/support/steps.ts';

/** Takes `tab` away, and sees that `other` has its last write and goes on without it. Returns the way back. */
async function leaveToOther(tab, other) {
  for (const key of ['held', 'left']) await tab.run(subscribe, key);
  const goBack = await navigateAway(tab);
  await expect.poll(() => other.run(read, ['log'])).toEqual([['last']]);
  await expect.poll(() => other.run(remove, 'left')).toBe(true);
  await other.run(addOne);
  return goBack;
}

async function expectRejoined(tab, other) {
  await tab.run(addOne);
  for (const context of [tab, other]) expect(await context.run(read, ['count', 'log'])).toEqual([2, ['last']]);
  expect(await other.run(remove, 'held')).toBe(false);
  expect([await tab.run(problems), await other.run(problems), tab.errors]).toEqual([[], [], []]);
}

test.for([
  ['with SharedWorker', true],
  ["as a guest of another tab's hub", false],
])('%s, a page goes into the back/forward cache and returns to the app', async ([, hasSharedWorker], { browser }) => {
  browser.options = WITH_PAGE_CACHE;
  const [other, tab] = [await startedTab(browser, { hasSharedWorker }), await startedTab(browser, { hasSharedWorker })];
  await tab.run(save, { count: 0, log: [] });
  await tab.run(({ AppStorage }) => addEventListener('pagehide', () => AppStorage.get('log').push('last')));

  const goBack = await leaveToOther(tab, other);
  expect(await goBack()).toEqual([]);
  await expectRejoined(tab, other);
});

test('a page ends its hub as it goes into the cache, and returns unless the browser drops it', async ({ browser }) => {
  browser.options = WITH_PAGE_CACHE;
  const hasSharedWorker = false;
  const [tab, other] = [await startedTab(browser, { hasSharedWorker }), await startedTab(browser, { hasSharedWorker })];
  await tab.run(save, { count: 0, log: [] });
  // A host keeps its hub for a write that it makes while hiding, and is then dropped once another tab needs the lock.
  await tab.run(({ AppStorage, synced }) => AppStorage.get('log').push('last') && synced());
  await tab.run(() => {
    const { terminate } = Worker.prototype;
    Worker.prototype.terminate = function () {
      localStorage.setItem('hub', 'ended');
      terminate.call(this);
    };
  });

  const goBack = await leaveToOther(tab, other);
  await expect.poll(() => other.run(() => localStorage.getItem('hub'))).toBe('ended');
  const reasons = await goBack();

  // The hub's thread lets go of its locks as it ends. No page can wait for that, and Chromium may look at them first.
  expect([[], ['WebLocksContention']]).toContainEqual(reasons);
  if (!reasons.length) return expectRejoined(tab, other);
  expect([await other.run(read, ['count', 'log']), await other.run(problems)]).toEqual([[1, ['last']], []]);
});

test.for([
  ['with', true],
  ['without', false],
])(
  '%s SharedWorker, the only page returns from the back/forward cache with all its state',
  async ([, hasSharedWorker], { browser }) => {
    browser.options = WITH_PAGE_CACHE;
    const tab = await startedTab(browser, { hasSharedWorker });
    await tab.run(save, { count: 0 });
    await tab.run(write, { unpersisted: 'kept' });
    await tab.run(({ AppStorage }) => addEventListener('pagehide', () => AppStorage.set('count', 10)));

    const goBack = await navigateAway(tab);
    expect(await goBack()).toEqual([]);

    await tab.run(addOne);
    expect(await tab.run(read, ['count', 'unpersisted'])).toEqual([11, 'kept']);
    expect([await tab.run(problems), tab.errors]).toEqual([[], []]);
  },
);

test("a cached page's ability holds nobody up, and returns with it unless the browser drops the page", async ({
  browser,
}) => {
  browser.options = WITH_PAGE_CACHE;
  const [other, tab] = [await startedTab(browser), await startedTab(browser)];
  const ability = await tab.start();
  await other.run(write, { count: 0 });
  await ability.run(subscribe, 'held');

  const goBack = await navigateAway(tab);
  // A worker can be frozen before it has let go of its locks. Chromium then drops the page when anybody looks at them.
  await locksOf(other);
  await expect.poll(() => other.run(remove, 'held')).toBe(true);
  await other.run(addOne);
  const reasons = await goBack();

  expect([[], ['WebLocksContention']]).toContainEqual(reasons);
  if (reasons.length) return;
  await ability.run(addOne);
  expect(await other.run(read, ['count'])).toEqual([2]);
  await ability.run(() => void setTimeout(close));
  await expect.poll(() => tab.run(({ app }) => app.abilities().length)).toBe(0);
});
