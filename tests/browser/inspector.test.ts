import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { savedData, withDatabase } from './support/database.ts';
import { inspectorIn, loseUpdate, mount } from './support/inspector.ts';
import { addOne, read, remove, save, subscribe, write } from './support/steps.ts';

test('the inspector shows contexts, stores and a lost update, and kills an ability', async ({ browser }) => {
  await withDatabase(await browser.open(), { format: 1, 'prop:old': ['kept'], 'prop:broken': 'nonsense' });
  const tab = await browser.tab();
  await tab.run(mount);
  const inspector = inspectorIn(tab);
  const ability = await tab.start();
  await ability.run(subscribe, 'held');
  await ability.run(save, { count: 0 });
  await tab.run(write, { '<i>key</i>': '<img src=x>' });
  await ability.run(addOne);
  await loseUpdate(tab, ability);

  await expect
    .poll(inspector.rows)
    .toEqual([
      'AppStorage 3 keys',
      'held 1 subscribed: Multiton #1 memory only',
      'count 2 persisted',
      '<i>key</i> "<img src=x>" memory only',
      'PersistentStorage 2 keys',
      'old "kept" on disk, not opened',
      'broken damaged',
      'AppStorageV2 0 keys',
      'PersistenceV2 0 keys',
    ]);
  expect(await inspector.status()).toMatch(/connected\s+Hub: shared-worker\s+Storage: disk/);
  expect(await inspector.counts()).toEqual(['7 changes', '1 lost update']);
  expect((await inspector.marks('Multiton #1')).slice(2)).toEqual([
    '4. transaction: AppStorage["count"] = 1',
    '5. write: AppStorage["next"] = 10',
    '7. lost update: AppStorage["count"] = 2',
  ]);
  expect(await inspector.details()).toContain('Multiton #1 had read AppStorage["count"] as 1, but Page had made it 10');
  // Looking at a key is no subscription.
  expect(await tab.run(remove, '<i>key</i>')).toBe(true);

  await inspector.press('Kill Multiton #1');
  await expect.poll(inspector.contexts).toEqual(['Page running', 'Multiton #1 ended: killed']);
  await expect.poll(inspector.rows).toContain('held 1 memory only');
  await tab.run(({ kept }) => kept.unmount());
  expect(await tab.run(({ kept }) => kept.holder.childNodes.length)).toBe(0);
  // The inspector has not taken the report off the console.
  expect(tab.errors).toEqual([expect.stringContaining('"broken" cannot be read')]);
});

test('an edit reaches watchers, monitors and the disk, and a bad one changes nothing', async ({ browser }) => {
  const tab = await browser.tab();
  await tab.run(mount);
  const inspector = inspectorIn(tab);
  const ability = await tab.start();
  await ability.run(async ({ AppStorage, PersistenceV2, kept, loadV2Models, watch }) => {
    const { Basket } = await loadV2Models();
    PersistenceV2.connect(Basket, 'basket', () => new Basket()).add('tea', 3);
    AppStorage.setOrCreate('five', 5);
    kept.seen = [];
    watch(
      () => AppStorage.get('five'),
      (now) => kept.seen.push(now),
    );
  });

  await inspector.edit('AppStorage["five"]', 'five');
  expect(await inspector.panel.getByRole('alert').textContent()).toMatch(/not JSON/);
  await ability.run(write, { other: 1 });
  await inspector.row('other').waitFor();
  await tab.page.keyboard.type('!');
  expect([await inspector.input.inputValue(), await tab.run(read, ['five'])]).toEqual(['five!', [5]]);
  await inspector.input.fill('"5"');
  await inspector.press('Apply');
  await expect.poll(() => ability.run(({ kept }) => kept.seen)).toEqual(['5']);

  // The page has not loaded these classes.
  await inspector.open('basket', 'lines', '0');
  await inspector.edit('PersistenceV2["basket"].lines[0].price', '4321');
  const heard = () => ability.run(async ({ loadV2Models }) => (await loadV2Models()).heard);
  await expect.poll(heard).toContain('total: 3 to 4321');
  await expect.poll(async () => JSON.stringify(await savedData(tab))).toContain('"price",4321');
  expect(tab.errors).toEqual([]);
});
