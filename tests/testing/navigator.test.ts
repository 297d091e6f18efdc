import { explore } from 'arkstage/testing';
import { expect, onTestFinished, test } from 'vitest';

const descriptor = () => Object.getOwnPropertyDescriptor(globalThis, 'navigator');

/** Until the test ends. */
function setNavigator(wanted) {
  const put = (its) => (its ? Object.defineProperty(globalThis, 'navigator', its) : delete globalThis.navigator);
  const before = descriptor();
  onTestFinished(() => void put(before));
  put(wanted && { ...wanted, configurable: true });
}

/** What `look` gives in a context, and at the same time in code that the scenario has not started. */
async function insideAndOutside(look) {
  let lookOutside: () => void;
  const outside = new Promise((resolve) => (lookOutside = resolve)).then(look);
  let inside: unknown;
  await explore({ runs: 1 }, async (sim) => {
    inside = await (await sim.context()).run(look);
    lookOutside();
    await outside;
  });
  return [inside, await outside];
}

class Navigator {
  #agent = 'Real';
  get userAgent() {
    return this.#agent;
  }
  describe() {
    return this.#agent;
  }
}

test('where there is no navigator, only a scenario has one, with what libraries expect of it', async () => {
  setNavigator(undefined);
  const look = () => typeof navigator !== 'undefined' && [typeof navigator.userAgent, typeof navigator.locks.request];
  expect(await insideAndOutside(look)).toEqual([['string', 'function'], false]);
  expect('navigator' in globalThis).toBe(false);
});

test('a navigator without locks has them only in a scenario, and its other members work', async () => {
  const real = new Navigator();
  setNavigator({ get: () => real });
  const before = descriptor();
  const look = () => ['locks' in navigator, navigator.userAgent, navigator.describe(), navigator instanceof Navigator];
  expect(await insideAndOutside(look)).toEqual([
    [true, 'Real', 'Real', true],
    [false, 'Real', 'Real', true],
  ]);
  expect(descriptor()).toEqual(before);
});

test('real locks are left to the code outside', async () => {
  setNavigator({ value: Object.freeze({ locks: { query: async () => 'real' } }) });
  expect(await insideAndOutside(() => navigator.locks.query())).toEqual([{ held: [], pending: [] }, 'real']);
});

test('a navigator that is assigned during a run is still there afterwards', async () => {
  setNavigator(undefined);
  const assigned = new Navigator();
  await explore({ runs: 1 }, () => Object.assign(globalThis, { navigator: assigned }) && undefined);
  expect(navigator).toBe(assigned);
});
