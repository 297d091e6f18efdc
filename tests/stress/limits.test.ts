/** The limits that take long to reach, or need a browser. The rest are in tests/state/limits.test.ts. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';

const overLimit = (...parts: string[]) => ({
  code: 9900016,
  message: expect.stringMatching(parts.map((part) => `(?=.*${part})`).join('')),
});

test.for(['AppStorage', 'AppStorageV2', 'PersistenceV2'])('%s refuses one key too many', async (name, { browser }) => {
  const tab = await browser.open();

  const seen = await tab.run(async (scope, name) => {
    const { failureOf, transaction, [name]: store } = scope;
    const create = (key) => (store.connect ? store.connect(Array, key, () => []) : store.setOrCreate(key, 0));
    const count = () => [...store.keys()].length;
    for (let n = 0; n < 200_000; n++) create(`key${n}`);
    const refusals = [
      await failureOf(() => create('extra')),
      await failureOf(() => transaction(() => create('extra'))),
    ];
    const counts = [count()];
    create('key1');
    store[store.remove ? 'remove' : 'delete']('key0');
    create('extra');
    return { refusals, counts: [...counts, count()] };
  }, name);

  const refusal = overLimit(name, '"extra"', '200000 keys', 'Remove some');
  expect(seen).toEqual({ refusals: [refusal, refusal], counts: [200_000, 200_000] });
});

test('an endless chain of tiny objects is refused', async ({ browser }) => {
  const tab = await browser.tab();

  const seen = await tab.run(async ({ AppStorage, failureOf }) => {
    const endless = () => ({
      get next() {
        return endless();
      },
    });
    return [await failureOf(() => AppStorage.setOrCreate('chain', endless())), AppStorage.size()];
  });

  expect(seen).toEqual([overLimit('"chain"', '128 MB', 'Split it'), 0]);
});

test('an argument or a result that is too large fails its call alone', async ({ browser }) => {
  const tab = await browser.tab();

  const seen = await tab.run(async ({ app, failureOf }) => {
    const { remote } = await app.startAbility({ abilityName: 'Multiton' });
    return [
      await failureOf(() => remote.run('({ kept }) => { kept.wasCalled = true }', new Uint8Array(2 ** 27 + 1))),
      await failureOf(() => remote.run('() => new Array(2 ** 32 - 1)')),
      await remote.run('({ kept }) => kept'),
    ];
  });

  expect(seen).toEqual([overLimit('Argument 2 of remote.run', '128 MB'), overLimit('The result', '128 MB'), {}]);
});

test('the 129th ability is refused before it has a worker, until another ends', async ({ browser }) => {
  const tab = await browser.open();

  const seen = await tab.run(async ({ failureOf, options, start }) => {
    // Starts that are under way count, so these workers need never answer.
    const stubs = [];
    const worker = () => stubs[stubs.push(Object.assign(new MessageChannel().port1, { terminate() {} })) - 1];
    const app = await start({ abilities: { ...options.abilities, Stub: { worker, launchType: 'multiton' } } });
    const startOne = (abilityName) => failureOf(() => app.startAbility({ abilityName }));
    const [first] = Array.from({ length: 128 }, () => startOne('Stub'));
    const refusal = await startOne('Stub');
    stubs[0].dispatchEvent(new ErrorEvent('error'));
    await first;
    return [refusal, stubs.length, await startOne('Singleton')];
  });

  expect(seen).toEqual([overLimit('128 abilities', 'Terminate one before starting Stub'), 128, 'It did not fail.']);
});
