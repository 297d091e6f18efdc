import { expect } from 'vitest';
import { hooked } from './app/hooks.ts';
import { test } from './support/browser.ts';
import { closedGate } from './support/gate.ts';

const read = async ({ AppStorage, synced }, key) => {
  await synced();
  return AppStorage.get(key);
};
const oneTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);

test("four abilities' transactions lose nothing, awaited one by one or queued together", async ({ browser }) => {
  const [tab, otherTab] = [await browser.tab(), await browser.tab()];
  const abilities = await Promise.all([tab, tab, otherTab, otherTab].map((each) => each.start()));
  // Each transaction takes a ticket from AppStorage and counts it in PersistenceV2.
  const takeTickets = async ({ AppStorage, PersistenceV2, kept, loadV2Models, transaction }, [key, count]) => {
    const { Line } = await loadV2Models();
    const tickets = AppStorage.setAndRef(key, 0);
    kept.sold = PersistenceV2.connect(Line, key, () => Object.assign(new Line('ticket', 2), { quantity: 0 }));
    const take = () => {
      tickets.set(tickets.get() + 1);
      kept.sold.quantity++;
      return tickets.get();
    };
    if (key === 'queued') return Promise.all(Array.from({ length: count }, () => transaction(take)));
    const taken = [];
    while (taken.length < count) taken.push(await transaction(take));
    return taken;
  };

  for (const [key, count] of Object.entries({ awaited: 50, queued: 500 })) {
    const taken = await Promise.all(abilities.map((ability) => ability.run(takeTickets, [key, count])));

    const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
    expect(ascending(taken.flat())).toEqual(oneTo(4 * count));
    expect(taken).toEqual(taken.map(ascending));
    for (const ability of abilities) {
      expect([await ability.run(read, key), await ability.run(({ kept }) => kept.sold.cost)]).toEqual([
        4 * count,
        8 * count,
      ]);
    }
  }
  expect([...tab.errors, ...otherTab.errors]).toEqual([]);
});

test('transactions get through, whole and in order, past an ability that never stops writing', async ({ browser }) => {
  const tab = await browser.tab();
  const [writer, taker] = await Promise.all([tab.start(), tab.start()]);
  await tab.run(({ AppStorage }) => AppStorage.setOrCreate('belt', { items: [], taken: [], isRunning: true }));

  const writing = writer.run(async ({ AppStorage, nextTask }) => {
    const belt = AppStorage.get('belt');
    let made = 0;
    while (belt.isRunning) {
      belt.items.push(++made);
      await nextTask();
    }
    return made;
  });
  const commits = await taker.run(async ({ AppStorage, transaction, when }) => {
    const belt = AppStorage.get('belt');
    const takeAll = () => {
      const seen = belt.items.splice(0);
      belt.taken.push(...seen);
      // Slower than the writer, so that no attempt gets through by being quick.
      for (const end = performance.now() + 15; performance.now() < end; );
      return seen;
    };
    const commits = [];
    while (commits.length < 10) {
      await when(() => belt.items.length > 0);
      commits.push(await transaction(takeAll));
    }
    belt.isRunning = false;
    return commits;
  });
  const made = await writing;

  const { taken, items } = JSON.parse(await tab.run(({ AppStorage }) => JSON.stringify(AppStorage.get('belt'))));
  expect(taken).toEqual(commits.flat());
  expect([...taken, ...items]).toEqual(oneTo(made));
  expect(tab.errors).toEqual([]);
});

test('an ability that spins for ever inside a transaction blocks nobody', async ({ browser }) => {
  const tab = await browser.tab();
  const [spinner, other] = await Promise.all([tab.start(), tab.start()]);
  await tab.run(({ AppStorage }) => AppStorage.setOrCreate('count', 0));
  const gate = await closedGate();

  // It spins in its second attempt, when the hub is holding back others' writes for it.
  const spin = ({ AppStorage, transaction, waitAtGate }, url) => {
    let attempts = 0;
    return transaction(() => {
      AppStorage.set('count', AppStorage.get('count') + 1000);
      waitAtGate(url);
      if (++attempts > 1) for (;;);
    });
  };
  const spinning = spinner.run(spin, gate.url).catch((error) => error.message);
  await gate.reached(1);
  await other.run(({ AppStorage }) => AppStorage.set('count', 1));
  gate.open();
  await gate.reached(2);

  const addOne = ({ AppStorage, transaction }) =>
    transaction(() => AppStorage.set('count', AppStorage.get('count') + 1));
  await other.run(({ AppStorage }) => AppStorage.set('count', 10));
  await Promise.all([other.run(addOne), tab.run(addOne)]);
  expect(await (await tab.start()).run(read, 'count')).toBe(12);

  await spinner.kill();
  await other.run(addOne);
  expect([await spinning, await tab.run(read, 'count')]).toEqual([expect.stringContaining('killed'), 13]);
  expect(tab.errors).toEqual([]);
});

test('a transaction that nobody awaits arrives from onDestroy, and from just before app.stop()', async ({
  browser,
}) => {
  const [tab, witness] = [await browser.tab(), await browser.tab()];
  await witness.run(({ AppStorage, synced }) => synced(AppStorage.setOrCreate('count', 0)));
  const parting = hooked({
    onDestroy: ({ AppStorage, transaction }) => {
      transaction(() => AppStorage.set('count', AppStorage.get('count') + 1));
    },
  });
  const [first] = await Promise.all(oneTo(3).map(() => tab.start('Multiton', parting)));

  await first.terminate();
  expect(await tab.run(({ AppStorage }) => AppStorage.get('count'))).toBe(1);

  // The page's first attempt is made to fail, so stopping has to wait for a second. Two more abilities end with it.
  const gate = await closedGate();
  const stop = ({ AppStorage, app, transaction, waitAtGate }, url) => {
    transaction(() => {
      AppStorage.set('count', AppStorage.get('count') + 100);
      waitAtGate(url);
    });
    return app.stop();
  };
  const stopping = tab.run(stop, gate.url);
  await gate.reached(1);
  await witness.run(({ AppStorage, transaction }) =>
    transaction(() => AppStorage.set('count', AppStorage.get('count') + 10)),
  );
  gate.open();
  await stopping;

  expect([await witness.run(read, 'count'), tab.errors, witness.errors]).toEqual([113, [], []]);
});
