import { AppStorage, callback, onError, synced, transaction, UIAbility, watch } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test } from 'vitest';
import { addOne, count, failuresAmong } from '../support/scenarios.ts';
import { browser, sleep } from '../support/schedules.ts';

class Counter extends UIAbility {
  add = addOne;
  addInTransaction = () => transaction(addOne);
  addLater = (ms) => new Promise((done) => setTimeout(() => done(addOne()), ms));
}

const SERIAL = { runs: 6, serial: true };

/** Two tabs with a Counter each, and the codes that each page's `onError` has had. */
async function twoTabs(sim, Ability = Counter) {
  const open = async () => {
    const [tab, errors] = [await sim.tab(), []];
    await tab.run(() => onError((error) => errors.push(error)));
    return { tab, errors, ability: await tab.start(Ability) };
  };
  return [await open(), await open()];
}

async function total(sim, { tab }) {
  await sim.settle();
  return tab.run(count);
}

const timed = async (work) => {
  const start = Date.now();
  await work();
  return Date.now() - start;
};

describe('count++ loses nothing', () => {
  const bothDo = (work, expected) => async (sim) => {
    const both = await twoTabs(sim);
    await Promise.all(both.map(work));
    expect(await total(sim, both[0])).toBe(expected);
  };
  const HANDLERS = {
    'remote calls': ({ ability }) => ability.remote.add(),
    runs: ({ ability }) => ability.run(addOne),
    timers: ({ ability }) => ability.remote.addLater(5),
  };

  test.each(Object.keys(HANDLERS))('in %s, as it does without serial', async (kind) => {
    await explore(SERIAL, bothDo(HANDLERS[kind], 2));
    expect(await failuresAmong({ runs: 5 }, bothDo(HANDLERS[kind], 2))).toBeGreaterThan(0);
  });

  test('in lifecycle callbacks, and in the callback of an asynchronous method', async () => {
    class Starter extends UIAbility {
      onCreate = addOne;
      onForeground = addOne;
      onConfigurationUpdate = addOne;
      onDestroy = addOne;
      open() {
        return new Promise((done) => this.context.windowStage.getMainWindow(() => done(addOne())));
      }
    }
    await explore(SERIAL, async (sim) => {
      const tabs = [await sim.tab(), await sim.tab()];
      const abilities = await Promise.all(tabs.map((tab) => tab.start(Starter)));
      await tabs[0].run(() => tabs[0].app.setConfiguration({ language: 'fr' }));
      await Promise.all(abilities.map((ability) => ability.remote.open()));
      await sim.settle();
      await Promise.all(abilities.map((ability) => ability.terminate()));
      expect(await total(sim, { tab: tabs[0] })).toBe(10);
    });
  });

  test("beside transactions in a page, in a parallel ability and in the ability's own handlers", async () => {
    const abilities = { Indexer: { ability: class extends Counter {}, serial: false } };
    await explore({ ...SERIAL, abilities }, async (sim) => {
      const [a, b] = await twoTabs(sim);
      const [page, indexer] = [await sim.context(), await a.tab.start(abilities.Indexer.ability)];
      const both = () => [transaction(addOne), setTimeout(addOne, 1), setTimeout(addOne, 2)][0];
      await Promise.all([
        a.ability.run(both),
        b.ability.remote.add(),
        indexer.remote.addInTransaction(),
        ...[page, b.tab].map((each) => each.run(() => transaction(addOne))),
      ]);
      await sleep(500);
      expect(await total(sim, a)).toBe(7);
    });
  });
});

test('a transaction that conflicts with a plain writer gets through, and holds up no handler', async () => {
  await explore(SERIAL, async (sim) => {
    const both = await twoTabs(sim);
    const [{ tab }] = both;
    let added = 0;
    const tickers = both.map(({ ability }) => ability.run(() => setInterval(() => [addOne(), added++], 5)));
    const noise = await both[1].tab.run(() => setInterval(() => AppStorage.setOrCreate('noise', Math.random()), 2));
    await sleep(100);
    const read = () => transaction(() => AppStorage.setOrCreate('seen', [count(), AppStorage.get('noise')]));
    expect(await timed(() => tab.run(read))).toBeLessThan(3000);
    for (const timer of [noise, ...(await Promise.all(tickers))]) clearInterval(timer);
    expect([await total(sim, both[0]), both[0].errors, both[1].errors]).toEqual([added, [], []]);
  });
});

test('serial can be asked for, or declined, by one ability', async () => {
  const race = async (sim) => {
    const both = await twoTabs(sim);
    await Promise.all(both.map(({ ability }) => ability.remote.add()));
    expect(await total(sim, both[0])).toBe(2);
  };
  await explore({ runs: 10, abilities: { Counter: { ability: Counter, serial: true } } }, race);
  const declined = { serial: true, abilities: { Counter: { ability: Counter, serial: false } } };
  expect(await failuresAmong({ ...declined, runs: 5 }, race)).toBeGreaterThan(0);
  await expect(explore({ serial: 'yes' }, race)).rejects.toThrow('serial must be true or false, but is "yes".');
});

test('handlers of one ability start in order, and a timer that is due can still be cancelled', async () => {
  await explore(SERIAL, async (sim) => {
    const [a, b] = await twoTabs(sim);
    const order = [];
    await a.ability.run(() => {
      const timers = [0, 1, 2, 3].map((n) => setTimeout(() => order.push(n) && clearTimeout(timers[2]), 300 + 50 * n));
    });
    // B holds the lease while they fall due.
    await sleep(100);
    await b.ability.run(() => b.ability.pause());
    await sleep(2000);
    expect(order).toEqual([0, 1, 3]);
  });
});

test('abilities that start and call each other do not deadlock', async () => {
  class Ping extends UIAbility {
    onCreate(want) {
      this.onNewWant(want);
    }
    async onNewWant({ abilityName, parameters: { left = 0 } }) {
      addOne();
      const next = { abilityName: abilityName === 'A' ? 'B' : 'A', parameters: { left: left - 1 } };
      if (left) await this.context.startAbility(next);
    }
    async ask(question) {
      return `${await question()}!`;
    }
  }
  await explore({ ...SERIAL, abilities: { A: { ability: Ping }, B: { ability: Ping } } }, async (sim) => {
    const tab = await sim.tab();
    const a = await tab.start(Ping, { abilityName: 'A', parameters: { left: 5 } });
    await tab.run(() => new Promise((done) => (count() === 6 ? done() : watch(count, (n) => n === 6 && done()))));
    expect(await a.remote.ask(callback(() => a.remote.ask(callback(count))))).toBe('6!!');
  });
});

describe('a holder that cannot answer', () => {
  test('holds others up for about a second, and its page is told', async () => {
    await explore(SERIAL, async (sim) => {
      const [a, b] = await twoTabs(sim);
      await a.ability.run(() => [addOne(), a.ability.pause()]);
      const waited = await timed(() => b.ability.remote.add());
      expect([waited > 1000, waited < 2500, await total(sim, b)]).toEqual([true, true, 2]);
      expect([a.errors, b.errors]).toMatchObject([[{ code: 9900024, message: /^Counter was busy or frozen/ }], []]);
    });
  });

  test('runs no timer on its old state when its tab wakes up', async () => {
    await explore(SERIAL, async (sim) => {
      const [a, b] = await twoTabs(sim);
      await a.ability.run(() => [setTimeout(addOne, 1), a.tab.pause()]);
      await b.ability.remote.add();
      a.tab.resume();
      await sleep(1000);
      expect(await total(sim, b)).toBe(2);
    });
  });

  test('holds nobody up if it was idle, or has been killed', async () => {
    await explore(SERIAL, async (sim) => {
      const [a, b] = await twoTabs(sim);
      await a.ability.remote.add();
      await sleep(400);
      a.tab.pause();
      expect(await timed(() => b.ability.remote.add())).toBeLessThan(1000);
      a.tab.resume();
      await a.ability.run(() => a.ability.kill()).catch(() => {});
      expect(await timed(() => b.ability.remote.add())).toBeLessThan(1000);
      await sim.settle();
      expect([a.errors, b.errors]).toEqual([[], []]);
    });
  });
});

describe('when the hub goes', () => {
  test("the next grants nothing until it has the last holder's writes", async () => {
    await explore({ ...SERIAL, runs: 20 }, async (sim) => {
      const [a, b] = await twoTabs(sim);
      await a.ability.run(() => [browser().killHub(), addOne()]);
      await b.ability.remote.add();
      expect([await total(sim, b), a.errors, b.errors]).toEqual([2, [], []]);
    });
  });

  test('a holder that misses that has its writes kept, and its page is told', async () => {
    await explore(SERIAL, async (sim) => {
      const [a, b] = await twoTabs(sim);
      await a.ability.run(() => [browser().killHub(), AppStorage.setOrCreate('late', true), a.tab.pause()]);
      await b.ability.remote.add();
      a.tab.resume();
      await a.ability.run(synced);
      await sim.settle();
      expect(await b.tab.run(() => AppStorage.get('late'))).toBe(true);
      expect(a.errors).toMatchObject([{ code: 9900024, message: /^Counter was out of touch with the hub/ }]);
    });
  });

  test('and none can be had, handlers go on after some seconds, and the status says so', async () => {
    await explore({ ...SERIAL, runs: 3 }, async (sim) => {
      const [a] = await twoTabs(sim);
      const ticked = new Promise((done) => a.ability.run(() => setTimeout(() => done(addOne()), 1000)));
      await sim.settle();
      browser().killHub();
      browser().worker.thread.freeze();
      const waited = await timed(() => ticked);
      expect([waited > 5000, waited < 10_000]).toEqual([true, true]);
      expect(await a.tab.run(() => a.tab.app.status.state)).toBe('reconnecting');

      browser().worker.thread.thaw();
      await a.ability.run(synced);
      expect([await total(sim, a), a.errors]).toMatchObject([1, [{ code: 9900024 }]]);
    });
  });
});
