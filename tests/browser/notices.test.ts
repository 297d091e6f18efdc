/** What a tab is told when its objects go stale or leave their store, or when tabs undo each other's writes. */

import { expect } from 'vitest';
import { test } from './support/browser.ts';

const listen = ({ kept, onError }) => {
  kept.errors = [];
  kept.firstError = new Promise((resolve) => {
    onError(({ code, message }) => resolve(kept.errors[kept.errors.push({ code, message }) - 1]));
  });
};
const naming = (code, place) => ({ code, message: expect.stringContaining(place) });

test('a frozen array and a transferred buffer are replaced, and spoil no transaction', async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start();
  await tab.run(listen);
  await tab.run(async ({ AppStorage, synced }) => {
    const settings = { tags: ['x'], icon: new Uint8Array([1]) };
    AppStorage.setOrCreate('settings', settings);
    AppStorage.setOrCreate('balance', 100);
    await synced();
    Object.freeze(settings.tags);
    structuredClone(settings.icon, { transfer: [settings.icon.buffer] });
  });
  await ability.run(({ AppStorage, transaction }) =>
    transaction(() => {
      const settings = AppStorage.get('settings');
      settings.tags.push('y');
      Object.assign(settings, { icon: settings.icon.fill(2) });
      AppStorage.set('balance', AppStorage.get('balance') + 50);
    }),
  );
  await tab.run(({ AppStorage, transaction }) =>
    transaction(() => AppStorage.set('balance', AppStorage.get('balance') + 1)),
  );

  const read = ({ AppStorage }) => {
    const { tags, icon } = AppStorage.get('settings');
    return [AppStorage.get('balance'), ...tags, ...icon];
  };
  for (const each of [tab, ability]) expect(await each.run(read)).toEqual([151, 'x', 'y', 2]);
  expect(await tab.run(({ kept }) => kept.errors)).toEqual([naming(9900018, 'AppStorage["settings"]')]);
  expect(tab.errors).toEqual([]);
});

test('a write to an object that another tab has removed from PersistenceV2 is warned of', async ({ browser }) => {
  const [remover, writer] = [await browser.tab(), await browser.tab()];
  for (const tab of [remover, writer]) {
    await tab.run(async ({ PersistenceV2, kept, loadV2Models, saved }) => {
      const { Line } = await loadV2Models();
      kept.line = PersistenceV2.connect(Line, 'line', () => new Line('tea', 2));
      await saved();
    });
  }
  await remover.run(({ PersistenceV2, saved }) => saved(PersistenceV2.remove('line')));

  const warning = writer.page.waitForEvent('console', (line) => line.type() === 'warning');
  await writer.run(({ kept, synced }) => synced().then(() => kept.line.quantity++));
  expect((await warning).text()).toContain('removed from PersistenceV2["line"]');
});

test('tabs whose watchers sort one list differently are told', async ({ browser }) => {
  const tabs = [await browser.tab(), await browser.tab()];
  for (const [n, tab] of tabs.entries()) {
    await tab.run(listen);
    await tab.run(({ AppStorage, watch }, n) => {
      const list = AppStorage.setAndRef('list', [2, 1, 3]).get();
      const sort = () => list.sort((a, b) => (n ? a - b : b - a));
      watch(() => list.join(), sort);
      sort();
    }, n);
  }
  for (const tab of tabs) {
    expect(await tab.run(({ kept }) => kept.firstError)).toEqual(naming(9900011, 'AppStorage["list"]'));
  }
});
