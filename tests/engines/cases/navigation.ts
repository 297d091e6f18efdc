import { expect } from 'vitest';
import { read, write } from '../support/keys.ts';
import { testInEverySetup } from '../support/test.ts';

/**
 * Without Web Locks, leaving sets off broadcasts, and Chromium drops a cached page that gets one. If that happens as
 * the page is being restored, it is reloaded in the middle of the test. A broadcast from the next page settles it
 * first.
 */
async function leave(app, tab) {
  if (app.setup.mode !== 'no-locks') return tab.leave();
  await tab.run(({ kept }) => {
    kept.listener = Object.assign(new BroadcastChannel('left'), { onmessage() {} });
  });
  await tab.leave();
  await tab.run(
    () =>
      new Promise((heard) => {
        new BroadcastChannel('left').onmessage = () => heard();
        new BroadcastChannel('left').postMessage('');
      }),
  );
}

/** A browser may keep a page in its back/forward cache or load it anew, and the app has to work either way. */
async function comeBack(app, tab, ability, annotate) {
  const wasCached = await tab.goBack();
  await annotate(wasCached ? 'restored from the back/forward cache' : 'loaded anew');
  if (wasCached) return ability;
  await app.join(tab);
  return tab.start();
}

testInEverySetup('a page that is left blocks nobody, and catches up when it is back', async ({ app, annotate }) => {
  const [traveller, resident] = [await app.tab(), await app.tab()];
  const before = await traveller.start();
  await write(before, 'trail', ['before']);
  const extend = ({ AppStorage, transaction }, step) => transaction(() => AppStorage.get('trail').push(step));
  await read(resident, 'trail');

  await leave(app, traveller);
  await resident.run(extend, 'away');
  const after = await comeBack(app, traveller, before, annotate);
  await after.run(extend, 'back');

  for (const context of [traveller, after, resident]) {
    expect(await read(context, 'trail')).toEqual(['before', 'away', 'back']);
  }
});

testInEverySetup('the only page is left, and goes on saving when it is back', async ({ app, annotate }) => {
  const tab = await app.tab();
  const before = await tab.start();
  const visit = async ({ AppStorage, PersistentStorage, saved, transaction }) => {
    PersistentStorage.persistProp('visits', 0);
    await transaction(() => AppStorage.set('visits', AppStorage.get('visits') + 1));
    await saved();
    return AppStorage.get('visits');
  };
  await before.run(visit);

  await leave(app, tab);
  const after = await comeBack(app, tab, before, annotate);
  expect(await after.run(visit)).toBe(2);

  await tab.reload();
  await app.join(tab);
  expect(await tab.run(visit)).toBe(3);
});
