/** Large, deep and numerous values. TIMINGS=1 prints how long each step takes. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { expectToSurvive, step } from './support/journey.ts';
import { endTerm } from './support/targets.ts';

const MB = 2 ** 20;
const SIZES = [
  { name: '64 MB', length: 64 * MB },
  { name: 'just under 128 MB', length: 128 * MB - 1024 },
];

test.for(SIZES)('$name of binary data', ({ length }, { browser }) =>
  expectToSurvive(browser, {
    argument: length,
    write: ({ PersistentStorage }, length) => {
      const bytes = new Uint8Array(length);
      for (let at = 0; at < length; at++) bytes[at] = at % 251;
      PersistentStorage.persistProp('large', bytes);
    },
    read: ({ AppStorage, PersistentStorage }) => {
      PersistentStorage.persistProp('large', new Uint8Array());
      const bytes = AppStorage.get('large');
      let intact = 0;
      while (bytes[intact] === intact % 251) intact++;
      return [bytes.length, intact];
    },
    expected: [length, length],
  }),
);

test.for(SIZES)('$name of text', ({ length }, { browser }) =>
  expectToSurvive(browser, {
    argument: length,
    write: ({ PersistentStorage }, length) => PersistentStorage.persistProp('large', '!'.padStart(length, 'abcdefg')),
    read: ({ AppStorage, PersistentStorage }, length) => {
      PersistentStorage.persistProp('large', '');
      return AppStorage.get('large') === '!'.padStart(length, 'abcdefg');
    },
    expected: true,
  }),
);

test.for([1000, 100_000])('%i levels of nesting in PersistentStorage', (levels, { browser }) =>
  expectToSurvive(browser, {
    argument: levels,
    write: async ({ AppStorage, PersistentStorage, synced }, levels) => {
      let value = {};
      for (let level = 0; level < levels; level++) value = { next: value };
      PersistentStorage.persistProp('deep', value);
      await synced();
      for (value = AppStorage.get('deep'); value.next; ) value = value.next;
      value.note = 'written at the bottom';
    },
    read: ({ AppStorage, PersistentStorage }) => {
      PersistentStorage.persistProp('deep', {});
      let [value, depth] = [AppStorage.get('deep'), 0];
      for (; value.next; depth++) value = value.next;
      return [depth, value.note];
    },
    expected: [levels, 'written at the bottom'],
  }),
);

test.for([1000, 100_000])('%i levels of nesting in PersistenceV2', (levels, { browser }) =>
  expectToSurvive(browser, {
    argument: levels,
    write: async ({ PersistenceV2, loadV2Models, synced }, levels) => {
      const { Basket } = await loadV2Models();
      const nest = () => {
        let basket = Object.assign(new Basket(), { memo: null });
        for (let level = 0; level < levels; level++) basket = Object.assign(new Basket(), { memo: basket });
        return basket;
      };
      let basket = PersistenceV2.connect(Basket, 'deep', nest);
      await synced();
      while (basket.memo) basket = basket.memo;
      basket.add('tea', 3);
    },
    read: async ({ PersistenceV2, loadV2Models }) => {
      const { Basket } = await loadV2Models();
      const shallow = () => Object.assign(new Basket(), { memo: null });
      let [basket, depth] = [PersistenceV2.connect(Basket, 'deep', shallow), 0];
      for (; basket.memo; depth++) basket = basket.memo;
      return [depth, basket.total];
    },
    expected: [levels, 3],
  }),
);

const KEYS = Number(process.env.KEYS ?? 100_000);

test(`${KEYS} keys`, ({ browser }) =>
  expectToSurvive(browser, {
    argument: KEYS,
    isPersisted: false,
    write: ({ AppStorage }, count) => {
      for (let n = 0; n < count; n++) AppStorage.setOrCreate(`key ${n}`, n);
    },
    read: ({ AppStorage }) => [...AppStorage.keys()].filter((key, n) => AppStorage.get(key) === n).length,
    expected: KEYS,
  }));

test(`${KEYS} persisted keys`, ({ browser }) =>
  expectToSurvive(browser, {
    argument: KEYS,
    write: ({ PersistentStorage }, count) => {
      for (let n = 0; n < count; n++) PersistentStorage.persistProp(`key ${n}`, n);
    },
    read: ({ AppStorage, PersistentStorage }, count) => {
      for (let n = 0; n < count; n++) PersistentStorage.persistProp(`key ${n}`, -1);
      return [...AppStorage.keys()].filter((key, n) => AppStorage.get(key) === n).length;
    },
    expected: KEYS,
  }));

const ABILITIES = Number(process.env.ABILITIES ?? 64);

test(`${ABILITIES} abilities in one page count exactly through the hub's death`, async ({ browser }) => {
  const tab = await browser.tab();
  const abilities = [];
  await step('start', async () => {
    while (abilities.length < ABILITIES) abilities.push(await tab.start());
  });
  const inEach = (work) => Promise.all(abilities.map((ability) => ability.run(work)));
  const count = ({ AppStorage, transaction }) =>
    transaction(() => AppStorage.setOrCreate('count', (AppStorage.get('count') ?? 0) + 1));

  await step('count', () => inEach(count));
  await step('count through a takeover', () => Promise.all([inEach(count), endTerm(browser, tab)]));
  await step('count again', () => inEach(count));

  const counts = await inEach(({ AppStorage, synced }) => synced().then(() => AppStorage.get('count')));
  expect([counts, tab.errors]).toEqual([abilities.map(() => 3 * ABILITIES), []]);
});
