import { expect } from 'vitest';
import { killHub } from '../support/hub.ts';
import { read, write } from '../support/keys.ts';
import { test, testInEverySetup } from '../support/test.ts';

/** Adds one in a handler of each kind after another, until `kept.isDone`. Resolves with how often it has. */
function countOn({ AppStorage, kept }) {
  const { port1, port2 } = new MessageChannel();
  let added = 0;
  kept.counted = new Promise((done) => {
    const addOne = () => {
      AppStorage.set('count', AppStorage.get('count') + 1);
      if (kept.isDone) done(++added);
      else if (++added % 2) port2.postMessage(0);
      else setTimeout(addOne);
    };
    port1.onmessage = addOne;
    addOne();
  });
}

const stopCounting = ({ kept }) => Object.assign(kept, { isDone: true }).counted;

const progress = (tab) =>
  tab.run(async ({ AppStorage, synced, when }) => {
    await synced();
    const before = AppStorage.get('count');
    await when(() => AppStorage.get('count') > before + 30);
  });

testInEverySetup('count++ in serial handlers loses nothing, across tabs and a death of the hub', async ({ app }) => {
  Object.assign(app, { hubUrl: 'mortal-hub.js', serial: true });
  const [tab, other] = [await app.tab(), await app.tab()];
  await write(tab, 'count', 0);
  const abilities = [await tab.start(), await other.start(), await other.start()];
  for (const ability of abilities) await ability.run(countOn);
  await progress(tab);
  await tab.run(killHub, app.bundleName);
  await progress(tab);

  let added = 0;
  for (const ability of abilities) added += await ability.run(stopCounting);
  expect(await read(tab, 'count')).toBe(added);
});

const join = async ({ app, kept }) => {
  kept.handle = await app.startAbility({ abilityName: 'AppWide' });
};
const call = (tab, work) => tab.run(({ kept }, source) => kept.handle.remote.run(source), String(work));
const countCalls = ({ kept }) => Object.assign(kept, { calls: (kept.calls ?? 0) + 1 }).calls;

testInEverySetup('an app-wide ability runs once, and moves when its tab closes', async ({ app }) => {
  const [first, second] = [await app.tab(), await app.tab()];
  for (const tab of [first, second]) await tab.run(join);
  await second.run(({ failureOf, kept }) => {
    kept.hanging = failureOf(() => kept.handle.remote.run('() => new Promise(() => {})'));
  });
  expect([await call(first, countCalls), await call(second, countCalls)]).toEqual([1, 2]);

  await first.close();

  expect(await second.run(({ kept }) => kept.hanging)).toMatchObject({ code: 9900025 });
  expect([await call(second, countCalls), await call(second, ({ calls }) => calls)]).toEqual([1, ['onCreate']]);
});

test('calls carry images, ports, callbacks, signals and iterators', async ({ app }) => {
  const tab = await app.tab();
  const seen = await tab.run(async ({ app, callback, transfer }) => {
    const { remote } = await app.startAbility({ abilityName: 'Multiton' });
    const call = (work, argument) => remote.run(String(work), argument);
    const { port1, port2 } = new MessageChannel();
    const heard = new Promise((done) => Object.assign(port1, { onmessage: ({ data }) => done(data) }));
    await call((_, { port, image }) => port.postMessage(image.width), {
      port: transfer(port2, [port2]),
      image: new ImageData(3, 1),
    });

    const [stop, steps] = [new AbortController(), []];
    const count = async function* (_, { signal, onStep }) {
      for (let n = 1; !signal.aborted; n++) yield await onStep(n);
    };
    for await (const step of await call(count, { signal: stop.signal, onStep: callback((n) => n * 10) })) {
      if (steps.push(step) === 2) stop.abort();
    }
    return [await heard, steps];
  });
  expect(seen).toEqual([3, [10, 20]]);
});
