/** An ability with `scope: 'app'`, while tabs open, close, freeze and stop at random. */

import { AppStorage, onError, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { runs, sleep, someSteps } from '../support/schedules.ts';

const [MOVED, GONE] = [9900025, 16000011];

let instances = 0;

/** Adds a key with its number every 400 ms. A context that only reads has the keys in the hub's order. */
class Ticker extends UIAbility {
  number = ++instances;
  ticks = 0;
  onCreate() {
    onError(() => {});
    setInterval(() => this.tick(), 400);
  }
  tick() {
    AppStorage.setOrCreate(`${this.number} ${++this.ticks}`, true);
    return this.number;
  }
}

const abilities = { Ticker: { ability: Ticker, scope: 'app' } };

test('one instance commits at a time, and every open tab keeps a working handle, under faults', async () => {
  await explore({ ...runs(20), faults: true, abilities }, async (sim) => {
    const steps = someSteps(['open', 'open', 'call', 'call', 'close', 'freeze', 'freeze worker', 'stop', 'end'], 8);
    instances = 0;
    const witness = await sim.context();
    const tabs = [];
    const open = async () => {
      const tab = await sim.tab();
      await tab.run(() => onError(() => {}));
      tabs.push({ tab, ticker: await tab.start(Ticker) });
    };
    await Promise.all([open(), open()]);

    const underWay = [];
    for (const { action, numbers, gapMs } of steps) {
      const member = tabs[numbers[0] % tabs.length];
      if (action === 'open') await open();
      if (action === 'call') {
        underWay.push(member.ticker.remote.tick().catch(({ code }) => expect([MOVED, GONE]).toContain(code)));
      }
      if (action === 'end') {
        await member.ticker[numbers[1] % 2 ? 'kill' : 'terminate']();
        for (const each of tabs) await each.ticker.ended;
        await Promise.all(tabs.map(async (each) => Object.assign(each, { ticker: await each.tab.start(Ticker) })));
      }
      if (action.startsWith('freeze')) {
        const frozen = action === 'freeze' ? member.tab : member.ticker;
        frozen.pause();
        await sleep([50, 2000, 5000][numbers[1] % 3]);
        frozen.resume();
      }
      if (['close', 'stop'].includes(action) && tabs.length > 1) {
        tabs.splice(tabs.indexOf(member), 1);
        await (action === 'close' ? member.tab.close() : member.tab.run(() => member.tab.app.stop()));
      }
      await sleep(gapMs);
    }
    await Promise.all(underWay);

    const answer = ({ ticker }) =>
      ticker.remote.tick().catch((error) => (error.code === MOVED ? answer({ ticker }) : Promise.reject(error)));
    for (const member of tabs) await answer(member);
    await sim.settle();
    const writers = await witness.run(() => [...AppStorage.keys()].map((key) => Number.parseInt(key, 10)));
    const terms = writers.filter((writer, index) => writer !== writers[index - 1]);
    expect(terms.length).toBeGreaterThan(0);
    expect(terms).toEqual([...new Set(terms)]);
  });
});
