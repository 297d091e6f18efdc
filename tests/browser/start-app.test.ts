import { expect } from 'vitest';
import { hooked } from './app/hooks.ts';
import { test } from './support/browser.ts';
import { savedData } from './support/database.ts';
import { hubCopy, sharedWorkers } from './support/hubs.ts';
import { locksOf, read, startedTab, write } from './support/steps.ts';

test('startApp refuses bad options and a second app, and takes earlier writes along', async ({ browser }) => {
  const tab = await browser.open();

  const seen = await tab.run(async ({ AppStorage, failureOf, options, start, startApp }) => {
    AppStorage.setOrCreate('early', 1);
    const { worker } = options.abilities.Singleton;
    const refusal = (own) => failureOf(() => start(own));
    return {
      nothing: await failureOf(() => startApp()),
      bundleName: await refusal({ bundleName: undefined }),
      emptyName: await refusal({ bundleName: '' }),
      abilities: await refusal({ abilities: undefined }),
      worker: await refusal({ abilities: { Notes: { worker: 'notes.js' } } }),
      launchType: await refusal({ abilities: { Notes: { worker, launchType: 'single' } } }),
      stage: await refusal({ stage: {} }),
      container: await refusal({ container: '#windows' }),
      together: await Promise.all([refusal(), refusal()]),
      later: await refusal({ bundleName: 'dev.arkstage.other' }),
    };
  });

  const naming = (option: string) => ({ code: 401, message: expect.stringContaining(option) });
  expect(seen).toMatchObject({
    nothing: { code: 401 },
    bundleName: naming('bundleName'),
    emptyName: naming('bundleName'),
    abilities: naming('abilities'),
    worker: naming('worker'),
    launchType: naming('launchType'),
    stage: naming('stage'),
    container: naming('container'),
    together: ['It did not fail.', { code: 9900002 }],
    later: { code: 9900002 },
  });
  expect(await (await tab.start()).run(({ AppStorage }) => AppStorage.get('early'))).toBe(1);
});

test('a wrong hubUrl is refused, and a copy of the hub works', async ({ browser }) => {
  const { url } = hubCopy();
  const [tab, other] = [await browser.open(), await browser.open()];

  expect(await tab.run(({ failureOf, start }) => failureOf(() => start({ hubUrl: 'no-hub.js' })))).toEqual({
    code: 9900004,
    message: expect.stringContaining('hubUrl'),
  });

  await tab.run(async ({ start }, hubUrl) => void (await start({ hubUrl })), url);
  await other.run(async ({ start }, url) => void (await start({ hubUrl: new URL(url, location.href) })), url);
  await (await tab.start()).run(({ AppStorage }) => AppStorage.setOrCreate('greeting', 'hello'));

  expect(await other.run(({ AppStorage, synced }) => synced().then(() => AppStorage.get('greeting')))).toBe('hello');
  await expect.poll(() => sharedWorkers(browser)).toMatchObject([{ url: browser.url + url }]);
});

test("stop ends the page's abilities and leaves other tabs going, and the page can start again", async ({
  browser,
}) => {
  const [tab, other] = [await browser.tab(), await browser.tab()];
  const survivor = await other.start();
  const onDestroy = async ({ ability, AppStorage, nextTask }) => {
    await nextTask();
    AppStorage.setOrCreate(ability.context.abilityInfo.name, 'destroyed');
  };
  await tab.start('Singleton', hooked({ onDestroy }));
  await tab.start('Multiton', hooked({ onDestroy }));

  const seen = await tab.run(async ({ app, AppStorage, failureOf, saved }) => {
    const ends = app.abilities().map(({ ended }) => ended.then(({ how }) => how));
    const overtaken = failureOf(() => app.startAbility({ abilityName: 'Specified' }));
    AppStorage.setOrCreate('last', 'word');
    await Promise.all([app.stop(), app.stop(), overtaken]);
    return {
      ends: await Promise.all(ends),
      left: app.abilities(),
      state: app.status.state,
      kept: AppStorage.get('Singleton'),
      start: await failureOf(() => app.startAbility({ abilityName: 'Singleton' })),
      saved: await failureOf(saved),
    };
  });
  expect(seen).toMatchObject({
    ends: ['terminated', 'terminated'],
    left: [],
    state: 'stopped',
    kept: 'destroyed',
    start: { code: 9900001 },
    saved: { code: 9900001 },
  });
  await expect.poll(() => tab.page.workers()).toHaveLength(0);

  expect(await survivor.run(read, ['Singleton', 'Multiton', 'last'])).toEqual(['destroyed', 'destroyed', 'word']);
  await survivor.run(({ AppStorage }) => AppStorage.set('last', 'newer word'));
  await tab.run(({ AppStorage }) => AppStorage.setOrCreate('alone', true));
  expect(await tab.run(read, ['last'])).toEqual(['word']);

  expect(await tab.run(async ({ start }) => (await start()).status.state)).toBe('connected');
  expect(await (await tab.start('Singleton')).run(read, ['last', 'alone'])).toEqual(['newer word', true]);
  expect(tab.errors).toEqual([]);
});

test('a policy that forbids workers gives a clear error, and Trusted Types can be satisfied', async ({ browser }) => {
  const { url } = hubCopy();
  const underPolicy = async (content) => {
    const tab = await browser.open();
    await tab.page.evaluate((content) => {
      // The rig needs to compile source text. URLs stay forbidden.
      trustedTypes.createPolicy('default', { createScript: (source) => source });
      document.head.append(
        Object.assign(document.createElement('meta'), { httpEquiv: 'Content-Security-Policy', content }),
      );
    }, content);
    expect(await tab.run(({ failureOf, start }) => failureOf(start))).toEqual({
      code: 9900004,
      message: expect.stringContaining('Content-Security-Policy'),
    });
    return tab;
  };

  await underPolicy("worker-src 'none'");
  const tab = await underPolicy("require-trusted-types-for 'script'");

  const status = await tab.run(async ({ start }, url) => {
    const hubUrl = trustedTypes.createPolicy('app', { createScriptURL: (url) => url }).createScriptURL(url);
    return (await start({ hubUrl })).status;
  }, url);
  expect(status).toEqual({ state: 'connected', storage: 'disk', mode: 'shared-worker' });
});

test('a SharedWorker that runs under the same name with other options does not keep the app from starting', async ({
  browser,
}) => {
  const { url } = hubCopy();
  const squatter = await browser.open();
  await squatter.run(({ kept, options }, url) => {
    kept.worker = new SharedWorker(url, {
      type: 'module',
      credentials: 'omit',
      name: `arkstage:${options.bundleName}`,
    });
  }, url);
  await expect.poll(() => sharedWorkers(browser)).toHaveLength(1);

  const [tab, other] = [await startedTab(browser, { hubUrl: url }), await startedTab(browser, { hubUrl: url })];
  await tab.run(write, { greeting: 'hello' });

  expect(await other.run(read, ['greeting'])).toEqual(['hello']);
  expect(await other.run(({ app }) => app.status.mode)).toBe('elected-worker');
});

/** The types of the listeners that are now on the window and the document. */
async function listenersOf(tab) {
  const session = await tab.page.context().newCDPSession(tab.page);
  const types = [];
  for (const expression of ['window', 'document']) {
    const { result } = await session.send('Runtime.evaluate', { expression });
    const { listeners } = await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId });
    types.push(...listeners.map(({ type }) => type));
  }
  return types;
}

test.for([
  ['with', true],
  ['without', false],
])('starting and stopping again and again leaves nothing behind, %s SharedWorker', async ([, shared], { browser }) => {
  const tab = await browser.open();
  const listeners = await listenersOf(tab);

  const seen = await tab.run(async ({ AppStorage, PersistentStorage, options, startApp }, shared) => {
    if (!shared) delete globalThis.SharedWorker;
    const states = [];
    for (let round = 0; round < 3; round++) {
      // As an effect does in React's strict mode.
      const first = startApp(options);
      first.then((app) => app.stop());
      const app = await startApp(options);
      PersistentStorage.persistProp('rounds', 0);
      AppStorage.set('rounds', AppStorage.get('rounds') + 1);
      await app.startAbility({ abilityName: 'Singleton' });
      states.push([(await first).status.state, app.status.state]);
      await app.stop();
    }
    return states;
  }, shared);

  expect(seen).toEqual(Array(3).fill(['stopped', 'connected']));
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:rounds': [3] });
  await expect.poll(() => tab.page.workers()).toHaveLength(0);
  await expect.poll(() => locksOf(tab)).toEqual([]);
  expect(await listenersOf(tab)).toEqual(listeners);
  expect(tab.errors).toEqual([]);
});

// Chromium prerenders nothing while it is driven, so the page is made to look prerendered.
test('in a prerendered page, startApp asks for no lock and no worker until the page is shown', async ({ browser }) => {
  const tab = await browser.open();
  const seen = await tab.run(async ({ AppStorage, start }) => {
    const asked = [];
    const request = navigator.locks.request.bind(navigator.locks);
    navigator.locks.request = (...args) => asked.push('lock') && request(...args);
    globalThis.SharedWorker = new Proxy(SharedWorker, {
      construct: (type, args) => asked.push('worker') && new type(...args),
    });
    Object.defineProperty(document, 'prerendering', { value: true, configurable: true });

    const starting = start();
    AppStorage.setOrCreate('early', 1);
    await fetch(location.href);
    const before = [...asked];
    delete document.prerendering;
    document.dispatchEvent(new Event('prerenderingchange'));
    await starting;
    return { before, after: [...new Set(asked)].sort() };
  });
  expect(seen).toEqual({ before: [], after: ['lock', 'worker'] });
  expect(await (await tab.start()).run(({ AppStorage }) => AppStorage.get('early'))).toBe(1);
});

const withoutLocks = (page) =>
  page.addInitScript(() => Object.defineProperty(Navigator.prototype, 'locks', { get: () => undefined }));

test("with neither Web Locks nor SharedWorker, stop announces the end of the page's hub", async ({ browser }) => {
  const tab = await startedTab(browser, { hasSharedWorker: false, prepare: withoutLocks });
  const freed = await tab.run(async ({ app }) => {
    const names = [];
    const { postMessage } = BroadcastChannel.prototype;
    BroadcastChannel.prototype.postMessage = function (message) {
      postMessage.call(this, message);
      if (message[0] === 'free') names.push(message[1]);
    };
    await app.stop();
    await new Promise((resolve) => setTimeout(resolve));
    return names;
  });
  expect([freed.length, tab.errors]).toEqual([2, []]);
});

test('without Web Locks, startApp says so if what replaces them cannot be fetched', async ({ browser }) => {
  const tab = await browser.open(async (page) => {
    await withoutLocks(page);
    await page.route(/announced-locks/, (route) => route.abort());
  });
  const failure = await tab.run(({ failureOf, start }) => failureOf(start));
  expect(failure).toMatchObject({ code: 9900004, message: expect.stringMatching(/Reload/) });
});
