import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { closedGate } from '../browser/support/gate.ts';
import { freeze } from '../browser/support/page-states.ts';
import { addOne, problems, read, remove, startedTab, subscribe, write } from '../browser/support/steps.ts';

test('a closed tab and a killed ability let go of their keys, even while they spin', async ({ browser }) => {
  const [tab, closing] = [await startedTab(browser), await startedTab(browser)];
  const holders = { killed: await tab.start(), page: closing, ability: await closing.start() };
  for (const [key, holder] of Object.entries(holders)) await holder.run(subscribe, key);
  const gate = await closedGate();
  gate.open();
  const spin = ({ waitAtGate }, url) => {
    waitAtGate(url);
    for (;;);
  };
  for (const spinner of [holders.killed, holders.ability]) spinner.run(spin, gate.url).catch(() => {});
  await gate.reached(2);
  for (const key of Object.keys(holders)) expect(await tab.run(remove, key)).toBe(false);

  await Promise.all([holders.killed.kill(), closing.page.close()]);

  for (const key of Object.keys(holders)) await expect.poll(() => tab.run(remove, key)).toBe(true);
});

test('a frozen tab and a blocked ability hold nobody up under heavy traffic, and catch up with their own writes', async ({
  browser,
}) => {
  const [tab, frozen] = [await startedTab(browser), await startedTab(browser)];
  await tab.run(write, { count: 0, log: [] });
  const [blocked, frozenAbility] = [await tab.start(), await frozen.start()];
  await frozenAbility.run(subscribe, 'held');
  await frozen.run(({ AppStorage }) => document.addEventListener('freeze', () => AppStorage.get('log').push('frozen')));
  const gate = await closedGate();
  const blocking = blocked.run(({ AppStorage, kept, waitAtGate }, url) => {
    kept.log = AppStorage.get('log');
    kept.log.push('before');
    waitAtGate(url);
    kept.log.push('after');
  }, gate.url);
  await gate.reached(1);
  const resume = await freeze(frozen);

  // The traffic has to last longer than the hub's patience with a silent context, which is 3 s.
  const rounds = await tab.run(async ({ AppStorage, transaction }) => {
    let rounds = 0;
    for (const end = Date.now() + 4000; Date.now() < end; rounds++) {
      AppStorage.setOrCreate('bulk', { text: String(rounds).padEnd(100_000) });
      await transaction(() => AppStorage.set('count', AppStorage.get('count') + 1));
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    return rounds;
  });
  expect(await tab.run(remove, 'held')).toBe(false);
  gate.open();
  await Promise.all([resume(), blocking]);

  const contexts = [frozen, frozenAbility, blocked, tab];
  for (const context of contexts) await context.run(addOne);
  for (const context of contexts) {
    const [count, log, bulk] = await context.run(read, ['count', 'log', 'bulk']);
    expect([count, log.toSorted(), Number(bulk.text)]).toEqual([rounds + 4, ['after', 'before', 'frozen'], rounds - 1]);
  }
  expect(await blocked.run(({ AppStorage, kept }) => AppStorage.get('log') === kept.log)).toBe(true);
  expect([await frozen.run(problems), frozen.errors, tab.errors]).toEqual([[], [], []]);
});
