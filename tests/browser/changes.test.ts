import { expect } from 'vitest';
import { test } from './support/browser.ts';

test("an ability's undo keeps another tab's edits, and that tab hears of each change", async ({ browser }) => {
  const [tab, otherTab] = [await browser.tab(), await browser.tab()];
  const ability = await tab.start();
  await ability.run(async ({ AppStorage, createUndo, kept, synced }) => {
    kept.list = AppStorage.setAndRef('list', [{ text: 'x' }, { text: 'y' }]).get();
    kept.history = createUndo(kept.list, { limit: 5 });
    await synced();
  });
  await otherTab.run(async ({ AppStorage, kept, synced, watchChanges }) => {
    await synced();
    kept.heard = [];
    watchChanges(AppStorage.get('list'), (changes) => kept.heard.push(...JSON.parse(JSON.stringify(changes))));
  });

  await ability.run(({ kept, transaction }) => transaction(() => void kept.list.shift()));
  await otherTab.run(async ({ AppStorage, synced }) => {
    await synced();
    AppStorage.get('list')[0].text = 'edited';
    await synced();
  });
  const afterUndo = await ability.run(async ({ kept: { history, list }, synced }) => {
    await synced();
    history.undo();
    await synced();
    return [list.map(({ text }) => text), history.canUndo, history.canRedo];
  });

  expect(afterUndo).toEqual([['x', 'edited'], false, true]);
  expect(await otherTab.run(({ kept, synced }) => synced().then(() => kept.heard))).toEqual([
    { kind: 'remove', path: [0], before: { text: 'x' }, isLocal: false },
    { kind: 'update', path: [0, 'text'], before: 'y', now: 'edited', isLocal: true },
    { kind: 'add', path: [0], now: { text: 'x' }, isLocal: false },
  ]);
});
