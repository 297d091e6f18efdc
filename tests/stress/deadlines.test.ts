/** Failures in Chromium that are only got over when a long deadline has passed, on the real clock. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { savedData } from '../browser/support/database.ts';
import { hubCopy, inHub, killHub } from '../browser/support/hubs.ts';
import { standStill } from '../browser/support/page-states.ts';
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

const LONG = { timeout: 180_000 };
const eventually = (get) => expect.poll(get, { timeout: 90_000, interval: 250 });

test(
  'a SharedWorker that spins for ever is replaced, for the open tab and for a new one',
  LONG,
  async ({ browser }) => {
    const hubUrl = hubCopy().url;
    const tab = await startedTab(browser, { hubUrl });
    const ability = await tab.start();
    await tab.run(save, { count: 0 });
    await ability.run(write, { unpersisted: 'kept' });
    await tab.run(read, []);

    await inHub(tab, () =>
      queueMicrotask(() => {
        for (;;);
      }),
    );
    const [newcomer] = await Promise.all([startedTab(browser, { hubUrl }), tab.run(addOne), ability.run(addOne)]);

    expect(await newcomer.run(read, ['count', 'unpersisted'])).toEqual([2, 'kept']);
    await tab.run(({ saved }) => saved());
    expect(await tab.run(status)).toEqual({ state: 'connected', storage: 'disk', mode: 'elected-worker' });
    expect(await savedData(tab)).toEqual({ format: 2, 'prop:count': [2] });
  },
);

test(
  "an ability's waits reject while the hub's script is gone, and its writes go through later",
  LONG,
  async ({ browser }) => {
    const script = hubCopy();
    const tab = await startedTab(browser, { hubUrl: script.url });
    const ability = await tab.start();
    await tab.run(save, { count: 0 });

    script.remove();
    await killHub(browser);
    await eventually(() => tab.run(status)).toMatchObject({ state: 'reconnecting' });
    const failure = await ability.run(({ AppStorage, failureOf, saved }) => {
      AppStorage.set('count', 1);
      return failureOf(saved);
    });
    expect(failure).toMatchObject({ code: 9900004 });
    expect(await tab.run(status)).toMatchObject({ state: 'disconnected' });

    script.restore();
    await eventually(() => tab.run(({ AppStorage }) => AppStorage.get('count'))).toBe(1);
    await ability.run(addOne);
    await ability.run(({ saved }) => saved());
    expect(await savedData(tab)).toEqual({ format: 2, 'prop:count': [2] });
  },
);

test(
  'a hosting tab that stands still in the middle of a save costs the disk for a while, and no data',
  LONG,
  async ({ browser }) => {
    const host = await startedTab(browser, { hasSharedWorker: false, hubUrl: hubCopy().url });
    const guest = await startedTab(browser, { hasSharedWorker: false });
    await guest.run(save, { count: 0, twin: 0 });
    await guest.run(startCounting);

    const resume = await standStill(host, 'during');
    await guest.run(seeCounting);
    expect(await guest.run(status)).toMatchObject({ state: 'connected', storage: 'memory' });
    const total = await guest.run(stopCounting);
    resume();

    await eventually(() => guest.run(status)).toMatchObject({ state: 'connected', storage: 'disk' });
    for (const tab of [host, guest]) expect(await tab.run(read, ['count', 'twin'])).toEqual([total, total]);
    await guest.run(({ saved }) => saved());
    expect(await savedData(guest)).toEqual({ format: 2, 'prop:count': [total], 'prop:twin': [total] });
    expect(await guest.run(problems)).toMatchObject([{ code: 9900005 }]);
  },
);

test(
  'an upgrade that another connection never finishes does not keep the app from starting',
  LONG,
  async ({ browser }) => {
    const blocker = await browser.open();
    await blocker.run(({ kept, options }) => {
      const opening = indexedDB.open(`arkstage:${options.bundleName}`);
      const keepOpen = (store) => kept.isDone || store.count().addEventListener('success', () => keepOpen(store));
      return new Promise((upgrading) => {
        opening.onupgradeneeded = () => upgrading(keepOpen(opening.result.createObjectStore('keyval')));
      });
    });

    const tab = await startedTab(browser);
    expect(await tab.run(status)).toMatchObject({ state: 'connected', storage: 'memory' });
    await tab.run(({ PersistentStorage }) => PersistentStorage.persistProp('count', 1));
    await blocker.run(({ kept }) => Object.assign(kept, { isDone: true }));

    await eventually(() => savedData(tab)).toEqual({ format: 2, 'prop:count': [1] });
    expect(await tab.run(status)).toMatchObject({ storage: 'disk' });
  },
);
