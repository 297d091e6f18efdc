import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { savedData } from './support/database.ts';
import { closedGate } from './support/gate.ts';
import { hubCopy, inHub, killHub } from './support/hubs.ts';
import {
  noteProblems,
  problems,
  read,
  remove,
  save,
  seeCounting,
  startCounting,
  startedTab,
  status,
  stopCounting,
  write,
} from './support/steps.ts';

test('when an idle hub dies, objects, handles and instances stay as they are, and live', async ({ browser }) => {
  const [tab, other] = [await startedTab(browser), await startedTab(browser)];
  const holders = [tab, await tab.start()];
  const hold = async ({ AppStorage, AppStorageV2, kept, loadV2Models, synced, watch }) => {
    const { Basket, heard } = await loadV2Models();
    await synced();
    const link = AppStorage.setAndLink('desk', { notes: [{ title: 'first' }], tags: new Set(['a']) });
    const prop = AppStorage.setAndProp('size', 1);
    const basket = AppStorageV2.connect(Basket, 'basket', () => new Basket());
    if (!basket.lines.length) basket.add('tea', 3);
    await synced();
    Object.assign(kept, {
      link,
      prop,
      basket,
      heard,
      desk: link.get(),
      note: link.get().notes[0],
      line: basket.lines[0],
    });
    heard.length = 0;
    // Each read gives a new array, so a watcher that merely runs again is heard too.
    watch(
      () => [link.get().notes[0].title, link.get().tags.size, prop.get(), basket.total],
      (now) => heard.push(now.join()),
    );
  };
  for (const holder of holders) await holder.run(hold);
  await holders[1].run(noteProblems);

  await killHub(browser);
  await expect.poll(() => tab.run(({ kept }) => kept.states)).toEqual(['reconnecting', 'connected']);

  const inspect = async ({ AppStorage, AppStorageV2, kept, loadV2Models, nextTask, synced }) => {
    const { Basket } = await loadV2Models();
    await synced();
    await nextTask();
    const basket = AppStorageV2.connect(Basket, 'basket');
    const pairs = { desk: AppStorage.get('desk'), note: kept.link.get().notes[0], basket, line: basket.lines[0] };
    return { replaced: Object.keys(pairs).filter((name) => pairs[name] !== kept[name]), heard: kept.heard.toSorted() };
  };
  for (const holder of holders) expect(await holder.run(inspect)).toEqual({ replaced: [], heard: [] });
  expect(await other.run(remove, 'desk')).toBe(false);

  await other.run(async ({ AppStorage, AppStorageV2, loadV2Models, synced }) => {
    const { Basket } = await loadV2Models();
    AppStorageV2.connect(Basket, 'basket').lines[0].quantity = 2;
    AppStorage.get('desk').notes[0].title = 'second';
    AppStorage.set('size', 2);
    await synced();
  });
  for (const holder of holders) {
    expect(await holder.run(inspect)).toEqual({ replaced: [], heard: ['second,1,2,6', 'total: 3 to 6'] });
    expect(await holder.run(problems)).toEqual([]);
  }
  await holders[1].run(({ kept, synced }) => kept.desk.tags.add('b') && synced());
  expect(await other.run(({ AppStorage, synced }) => synced().then(() => [...AppStorage.get('desk').tags]))).toEqual([
    'a',
    'b',
  ]);
});

test('when the hub dies in the middle of a save, all that was waiting happens once, and newcomers get in', async ({
  browser,
}) => {
  const hubUrl = hubCopy().url;
  const tab = await startedTab(browser, { hubUrl });
  const [ability, newcomer] = [await tab.start(), await browser.open()];
  await tab.run(save, { count: 0, log: [] });
  await tab.run(write, { unpersisted: 'kept' });
  await inHub(tab, () => {
    // It still applies what it gets, but its answers are lost and its write to the disk never ends.
    MessagePort.prototype.postMessage = () => {};
    const keepOpen = (store) => store.get('format').addEventListener('success', () => keepOpen(store));
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (record, key) {
      if (key === 'prop:log') {
        new BroadcastChannel('saving').postMessage(key);
        keepOpen(this);
      }
      return put.call(this, record, key);
    };
  });

  const begin = ({ AppStorage, kept, saved, synced, transaction }, name) => {
    AppStorage.get('log').push(name);
    const adding = transaction(() => AppStorage.set('count', AppStorage.get('count') + 1));
    kept.waits = Promise.all([saved(), synced(), adding]);
    return new Promise((saving) => new BroadcastChannel('saving').addEventListener('message', () => saving(true)));
  };
  await tab.run(begin, 'page');
  const starting = tab.start();
  await newcomer.run(({ kept, start }, hubUrl) => {
    kept.starting = start({ hubUrl });
  }, hubUrl);
  await killHub(browser);

  await tab.run(({ kept }) => kept.waits);
  expect(await savedData(tab)).toMatchObject({ 'prop:count': [1] });
  await newcomer.run(async ({ kept }) => void (await kept.starting));
  for (const context of [tab, ability, await starting, newcomer]) {
    expect(await context.run(read, ['count', 'log', 'unpersisted'])).toEqual([1, ['page'], 'kept']);
  }
  expect([await tab.run(problems), tab.errors, newcomer.errors]).toEqual([[], [], []]);
});

test('transactions in two tabs count exactly once while one hub after another dies', async ({ browser }) => {
  const [tab, other] = [await startedTab(browser), await startedTab(browser)];
  await tab.run(save, { count: 0 });
  await tab.run(write, { twin: 0 });
  const counters = [other, await tab.start(), await other.start()];
  await other.run(read, []);
  for (const counter of counters) await counter.run(startCounting);

  for (let deaths = 1; deaths <= 4; deaths++) {
    await tab.run(seeCounting);
    await killHub(browser);
    await expect.poll(() => tab.run(({ kept }) => kept.states.length)).toBeGreaterThanOrEqual(2 * deaths);
  }

  let total = 0;
  for (const counter of counters) total += await counter.run(stopCounting);
  for (const context of [tab, ...counters]) expect(await context.run(read, ['count', 'twin'])).toEqual([total, total]);
  await tab.run(({ saved }) => saved());
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:count': [total] });
  expect([await tab.run(problems), await other.run(problems), tab.errors, other.errors]).toEqual([[], [], [], []]);
});

test("a tab that is busy while the app starts afresh keeps its data against a newcomer's defaults", async ({
  browser,
}) => {
  const open = ({ AppStorage, AppStorageV2, kept, synced }) => {
    const board = AppStorageV2.connect(Object, 'board', () => ({ items: [] }));
    kept.lists = [AppStorage.setAndRef('cart', []).get(), board.items];
    return synced();
  };
  const lists = ({ kept, synced }) => synced().then(() => kept.lists.map((list) => [...list]));
  const gate = await closedGate();
  // The browser runs the hub in the process of the tab that starts it, which must not be the busy one.
  const [first, late] = [await startedTab(browser), await startedTab(browser)];
  await first.run(({ app }) => app.stop());
  await late.run(open);
  await late.run(({ kept, synced }) => kept.lists.map((list) => list.push('apple')) && synced());
  const longTask = late.run(({ kept, waitAtGate }, url) => {
    waitAtGate(url);
    for (const list of kept.lists) list.push('pear');
  }, gate.url);
  await gate.reached(1);

  await killHub(browser);
  const newcomer = await startedTab(browser);
  await newcomer.run(open);
  expect(await newcomer.run(lists)).toEqual([[], []]);
  gate.open();
  await longTask;

  for (const tab of [late, newcomer]) {
    expect([await tab.run(lists), await tab.run(problems)]).toEqual([Array(2).fill(['apple', 'pear']), []]);
  }
});

test("while the hub's script is gone, waits reject, and once it is back the writes go through", async ({ browser }) => {
  const script = hubCopy();
  const tab = await startedTab(browser, { hubUrl: script.url, prepare: (page) => page.clock.install() });
  const stateAfter = (ms) => tab.page.clock.fastForward(ms).then(async () => (await tab.run(status)).state);
  await tab.run(save, { count: 0 });

  script.remove();
  await killHub(browser);
  await expect.poll(() => tab.run(status)).toMatchObject({ state: 'reconnecting' });
  await tab.run(({ AppStorage, failureOf, kept, saved, synced, transaction }) => {
    AppStorage.set('count', 1);
    const attempt = () => transaction(() => AppStorage.set('count', 100));
    kept.wait = () => Promise.all([saved, synced, attempt].map(failureOf));
    kept.early = kept.wait();
  });
  await expect.poll(() => stateAfter(10_000)).toBe('disconnected');

  const unavailable = { code: 9900004, message: expect.stringContaining('hub') };
  expect(await tab.run(({ kept }) => kept.early)).toEqual(Array(3).fill(unavailable));
  expect(await tab.run(({ kept }) => kept.wait())).toEqual(Array(3).fill(unavailable));
  expect(await tab.run(problems)).toEqual([unavailable]);

  script.restore();
  await expect.poll(() => stateAfter(1000)).toBe('connected');
  await tab.run(({ saved }) => saved());
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:count': [1] });
});
