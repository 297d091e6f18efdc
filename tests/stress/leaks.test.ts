/** What the app holds on to after a long while, against what it held after a warm-up. TIMINGS=1 prints both. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { footprint } from './support/footprint.ts';

/** Room for code that is compiled late, and for tables that have grown. */
const SLACK_BYTES = 300_000;

/** Runs `work` with a tenth of `count` as a warm-up, then with all of it. */
async function expectNoLeak(browser, tabs, count, work) {
  const { heaps: _, ...handles } = await footprint(browser, tabs);
  await work(count / 10);
  // The hub collects on a timer and workers end in their own time, so both figures have to be waited for.
  await expect.poll(() => footprint(browser, tabs)).toMatchObject(handles);
  const before = await footprint(browser, tabs);
  // A byte for each is far less than any leak would take.
  const slack = SLACK_BYTES + count;
  await work(count);

  let after = before;
  const excess = async () => {
    after = await footprint(browser, tabs);
    return { ...after, heaps: after.heaps.map((bytes, n) => Math.max(0, bytes - before.heaps[n] - slack)) };
  };
  await expect
    .poll(excess, { interval: 500, timeout: 20_000 })
    .toEqual({ ...handles, heaps: before.heaps.map(() => 0) });
  if (process.env.TIMINGS) console.log(JSON.stringify({ before, after }));
  expect(tabs.flatMap(({ errors }) => errors)).toEqual([]);
}

test('200 abilities that have ended leave nothing behind', async ({ browser }) => {
  const tab = await browser.tab();
  const subscribe = ({ AppStorage, watch }) => {
    const link = AppStorage.setAndLink('shared', {});
    watch(
      () => link.get(),
      () => {},
    );
    link.set({ items: Array.from({ length: 100 }, (_, n) => ({ n })) });
  };
  const startAndEnd = async ({ app }, [count, source]) => {
    for (let n = 0; n < count; n++) {
      const ability = await app.startAbility({ abilityName: 'Multiton' });
      await ability.remote.run(source);
      await (n % 2 ? ability.kill() : ability.terminate());
    }
  };

  await expectNoLeak(browser, [tab], 200, (count) => tab.run(startAndEnd, [count, String(subscribe)]));

  expect(await tab.run(({ AppStorage }) => AppStorage.delete('shared'))).toBe(true);
});

test('a million replaced objects leave nothing behind', async ({ browser }) => {
  const [writer, reader] = [await browser.tab(), await browser.tab()];
  await reader.run(({ AppStorage, kept, synced, watch }) => {
    const board = AppStorage.setAndRef('board', { cell: { n: 0 }, list: [{}], map: new Map() }).get();
    watch(
      () => board.cell.n,
      (n) => Object.assign(kept, { n }),
    );
    return synced();
  });
  const replace = async ({ AppStorage, synced }, count) => {
    await synced();
    const board = AppStorage.get('board');
    for (let n = 4; n <= count; n += 4) {
      board.cell = { n };
      board.list[0] = { n };
      board.map.set('entry', { n });
      AppStorage.setOrCreate('key', { n });
      if (n % 500 === 0) await synced();
    }
  };

  await expectNoLeak(browser, [writer, reader], 1_000_000, (count) => writer.run(replace, count));

  expect(await reader.run(({ kept }) => kept.n)).toBe(1_000_000);
});

test('100 stops and starts of a page leave nothing behind', async ({ browser }) => {
  // The first keeps the hub alive.
  const tabs = [await browser.tab(), await browser.tab()];
  const stopAndStart = async (scope, count) => {
    for (let n = 0; n < count; n++) {
      scope.AppStorage.setOrCreate('round', { n });
      await scope.app.stop();
      await scope.start();
    }
  };

  await expectNoLeak(browser, tabs, 100, (count) => tabs[1].run(stopAndStart, count));
});

test.for(['AppStorageV2', 'PersistenceV2'])(
  '3,000 keys that were connected to %s and removed leave nothing behind',
  async (name, { browser }) => {
    const tabs = [await browser.tab(), await browser.tab()];
    const connectAndRemove = async (scope, [name, count]) => {
      const { Line } = await scope.loadV2Models();
      for (let n = 1; n <= count; n++) {
        const key = `line_${count}_${n}`;
        scope[name].connect(Line, key, () => new Line('tea', n));
        if (n % 50 === 0) await scope.saved();
        scope[name].remove(key);
      }
      await scope.saved();
    };

    // The optimiser's code alone would take most of the allowance.
    await tabs[0].run(connectAndRemove, [name, 4000]);
    await expectNoLeak(browser, tabs, 3000, (count) => tabs[0].run(connectAndRemove, [name, count]));
  },
);

test('a callback, a signal and an iterator last while they are held, and no longer', async ({ browser }) => {
  browser.options = { args: ['--js-flags=--expose-gc'] };
  const tab = await browser.tab();
  const ability = await tab.start();
  const lend = async ({ callback, handle, kept }, id) => {
    const borrow = async function* ({ kept }, { onStep, signal }) {
      Object.assign(kept, { onStep, signal: new WeakRef(signal) });
      try {
        yield 1;
      } finally {
        kept.isClosed = true;
      }
    };
    const onStep = () => {};
    Object.assign(kept, { onStep: new WeakRef(onStep), stop: new AbortController() });
    kept.items = await handle(id).remote.run(String(borrow), { onStep: callback(onStep), signal: kept.stop.signal });
    await kept.items.next();
  };
  const alive = async () => {
    for (const context of [tab, ability]) await context.run(() => globalThis.gc({ execution: 'async', type: 'major' }));
    const inAbility = await ability.run(({ kept }) => [!!kept.signal.deref(), !kept.isClosed]);
    return [await tab.run(({ kept }) => !!kept.onStep.deref()), ...inAbility];
  };

  await tab.run(lend, ability.id);
  expect([await alive(), await alive()]).toEqual(Array(2).fill([true, true, true]));
  await tab.run(({ kept }) => void Object.assign(kept, { stop: undefined, items: undefined }));
  await ability.run(({ kept }) => delete kept.onStep);
  await expect.poll(alive).toEqual([false, false, false]);
});
