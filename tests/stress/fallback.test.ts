/** Without SharedWorker, the hub is a worker of the first tab, and moves when that tab cannot go on. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { savedData } from '../browser/support/database.ts';
import { closedGate } from '../browser/support/gate.ts';
import { hubCopy, sharedWorkers } from '../browser/support/hubs.ts';
import { crash, freeze, standStill } from '../browser/support/page-states.ts';
import {
  addOne,
  problems,
  read,
  save,
  seeCounting,
  startCounting,
  startedTab,
  status,
  stopCounting,
  write,
} from '../browser/support/steps.ts';

const ownWorkerTab = (browser, hubUrl?) => startedTab(browser, { hasSharedWorker: false, hubUrl });

async function hostAndGuest(browser, hubUrl?) {
  const [host, guest] = [await ownWorkerTab(browser, hubUrl), await ownWorkerTab(browser)];
  await host.run(save, { count: 0 });
  await host.run(write, { twin: 0 });
  await guest.run(read, []);
  return [host, guest];
}

async function expectTotal(total, tabs) {
  for (const tab of tabs) {
    expect(await tab.run(read, ['count', 'twin'])).toEqual([total, total]);
    expect([await tab.run(problems), tab.errors]).toEqual([[], []]);
  }
  await tabs[0].run(({ saved }) => saved());
  expect(await savedData(tabs[0])).toEqual({ format: 2, 'prop:count': [total] });
}

test.for([
  ['closes', (host) => host.page.close()],
  ['stops the app', (host) => host.run(({ app }) => app.stop())],
  ['crashes', crash],
])('another tab takes over when the hosting tab %s', async ([, end], { browser }) => {
  const [host, guest] = await hostAndGuest(browser);
  const counter = await guest.start();
  await counter.run(startCounting);
  await guest.run(seeCounting);

  await end(host);
  await expect.poll(() => guest.run(({ kept }) => kept.states)).toEqual(['reconnecting', 'connected']);
  await guest.run(seeCounting);

  await expectTotal(await counter.run(stopCounting), [guest]);
  expect(await guest.run(status)).toEqual({ state: 'connected', storage: 'disk', mode: 'elected-worker' });
  expect(await sharedWorkers(browser)).toEqual([]);
});

test.for([
  ['is frozen', freeze],
  ['stands still with no event', (host) => standStill(host, 'after')],
])('a hosting tab that %s is replaced, and later catches up', async ([, halt], { browser }) => {
  const [host, guest] = await hostAndGuest(browser, hubCopy().url);
  const counters = [host, await host.start(), await guest.start()];
  for (const counter of counters) await counter.run(startCounting);
  await guest.run(seeCounting);

  const resume = await halt(host);
  await expect.poll(() => guest.run(({ kept }) => kept.states)).toEqual(['reconnecting', 'connected']);
  await guest.run(seeCounting);
  await resume();
  await host.run(seeCounting);

  let total = 0;
  for (const counter of counters) total += await counter.run(stopCounting);
  await expectTotal(total, [host, guest]);
});

test('the only tab gets a new hub when it has been frozen', async ({ browser }) => {
  const tab = await ownWorkerTab(browser);
  const ability = await tab.start();
  await tab.run(save, { count: 0 });
  await ability.run(write, { twin: 1 });

  await (await freeze(tab))();
  await ability.run(addOne);

  await expectTotal(1, [tab]);
});

test('tabs that start at the same moment agree on one hub', async ({ browser }) => {
  const tabs = [await browser.open(), await browser.open(), await browser.open()];
  const gate = await closedGate();
  const join = async ({ AppStorage, PersistentStorage, start, transaction, waitAtGate }, url) => {
    delete globalThis.SharedWorker;
    waitAtGate(url);
    await start();
    PersistentStorage.persistProp('count', 0);
    await transaction(() => AppStorage.set('count', AppStorage.get('count') + 1));
  };

  await Promise.all([...tabs.map((tab) => tab.run(join, gate.url)), gate.reached(tabs.length).then(gate.open)]);

  for (const tab of tabs) expect([await tab.run(read, ['count']), tab.errors]).toEqual([[3], []]);
});
