import { expect } from 'vitest';
import { hooked, sources } from './app/hooks.ts';
import { test } from './support/browser.ts';

test("an ability's events stay within it, and the application's reach every ability of the page", async ({
  browser,
}) => {
  const [tab, otherTab] = [await browser.tab(), await browser.tab()];
  const onCreate = ({ ability: { context }, AppStorage, kept }) => {
    kept.heard = [];
    context.eventHub.on('news', () => kept.heard.push('own'));
    context.getApplicationContext().eventHub.on('news', (...args) => kept.heard.push([...args, AppStorage.get('n')]));
  };
  const parameters = hooked({ onCreate });
  const [sender, neighbour] = [await tab.start('Multiton', parameters), await tab.start('Multiton', parameters)];
  const stranger = await otherTab.start('Multiton', parameters);
  const heardBy = (ability) => ability.run(({ kept }) => kept.heard);

  const local = await sender.run(({ ability }) => {
    const { eventHub } = ability.context;
    const payload = {};
    const heard = [];
    const first = (value) => heard.push(`first ${value === payload}`);
    eventHub.on('tick', first);
    eventHub.on('tick', () => heard.push('second'));
    eventHub.on('tick', first);
    eventHub.emit('tick', payload);
    eventHub.off('tick', first);
    eventHub.emit('tick', payload);
    eventHub.off('tick');
    eventHub.emit('tick', payload);
    return [...heard];
  });
  expect(local).toEqual(['first true', 'second', 'second']);

  const heardAtOnce = await sender.run(({ ability: { context }, AppStorage, kept }) => {
    context.eventHub.emit('news');
    AppStorage.setOrCreate('n', 1);
    context.getApplicationContext().eventHub.emit('news', { at: new Date(5) }, 'more');
    return kept.heard.length;
  });
  const news = [{ at: new Date(5) }, 'more', 1];
  expect(heardAtOnce).toBe(2);
  await expect.poll(() => heardBy(neighbour)).toEqual([news]);
  expect(await heardBy(sender)).toEqual(['own', news]);
  expect(await heardBy(stranger)).toEqual([]);
});

test('a window loads content in three forms, shares the very storage it was given, and reports its events', async ({
  browser,
}) => {
  const tab = await browser.tab();
  const onWindowStageCreate = ({ calls, kept, LocalStorage }, [stage]) => {
    kept.stage = stage;
    kept.events = [];
    stage.on('windowStageEvent', (event) => kept.events.push(event));
    kept.storage = new LocalStorage({ count: 1 });
    kept.loaded = new Promise((resolve) =>
      stage.loadContent('pages/Index', kept.storage, ({ code }) => resolve([code, calls.includes('onForeground')])),
    );
  };
  const onDestroy = async ({ AppStorage, failureOf, kept }) =>
    AppStorage.setOrCreate('late', await failureOf(() => kept.stage.loadContent('pages/Index')));
  const ability = await tab.start('Singleton', hooked({ onWindowStageCreate, onDestroy }));

  const seen = await ability.run(async ({ ability: { context }, failureOf, kept, LocalStorage }) => {
    const { stage } = kept;
    const ui = async () => (await stage.getMainWindow()).getUIContext();
    const shares = async (storage) => (await ui()).getSharedLocalStorage() === storage;
    const withStorage = [await kept.loaded, await shares(kept.storage), LocalStorage.getShared() === kept.storage];
    const { code } = await new Promise((resolve) => stage.loadContent('pages/Second', resolve));
    const without = [code, await shares(undefined)];
    const next = new LocalStorage();
    return {
      withStorage,
      without,
      promised: [await stage.loadContent('pages/Third', next), await shares(next), LocalStorage.getShared() === next],
      same: [stage === context.windowStage, (await ui()).getHostContext() === context],
      bad: [await failureOf(() => stage.loadContent(7)), await failureOf(() => stage.loadContent('pages/Index', {}))],
      info: [context.abilityInfo, context.currentHapModuleInfo],
    };
  });
  await tab.start();
  await tab.start('Singleton');
  // Shown, active, inactive, and active again: a window behind another is still visible.
  expect(await ability.run(({ kept }) => kept.events)).toEqual([1, 2, 3, 2]);
  await ability.terminate();

  expect(seen).toMatchObject({
    withStorage: [[0, true], true, true],
    without: [0, true],
    promised: [undefined, true, true],
    same: [true, true],
    bad: [{ code: 401 }, { code: 401 }],
    info: [{ name: 'Singleton', bundleName: 'dev.arkstage.tests', moduleName: 'entry' }, { name: 'entry' }],
  });
  expect(await tab.run(({ AppStorage }) => AppStorage.get('late').code)).toBe(1300002);
});

test('each instance has its own LocalStorage and module variables, and logs to the console', async ({ browser }) => {
  const tab = await browser.tab();
  const lines = [];
  tab.page.on('console', (line) => lines.push([line.type(), line.text()]));
  const onWindowStageCreate = ({ kept, LocalStorage }, [stage]) => {
    kept.visits = 0;
    kept.loaded = stage.loadContent('pages/Index', new LocalStorage({ count: 0 }));
  };
  const parameters = hooked({ onWindowStageCreate });
  const [a, b] = [await tab.start('Multiton', parameters), await tab.start('Multiton', parameters)];
  const visit = async ({ AppStorage, kept, LocalStorage }) => {
    await kept.loaded;
    const count = LocalStorage.getShared().link('count');
    count.set(count.get() + 1);
    return [count.get(), ++kept.visits, AppStorage.has('count')];
  };

  await a.run(visit);
  expect([await a.run(visit), await b.run(visit)]).toEqual([
    [2, 2, false],
    [1, 1, false],
  ]);

  await a.run(({ hilog }) => {
    hilog.info(0x10000, 'Notes', 'The domain is out of range');
    hilog.info(0, 'Notes', 'Opened %{public}d notes for %s', 3, 'a secret');
    hilog.warn(0, 'Notes', '%{public}s', '100%c full');
    hilog.error(0, 'Notes', 'Lost %{public}o', { id: 1 });
  });
  await expect
    .poll(() => lines)
    .toEqual([
      ['info', expect.stringMatching(/Notes.*Opened 3 notes for <private>$/)],
      ['warning', expect.stringMatching(/Notes.*100%c full$/)],
      ['error', expect.stringMatching(/Notes.*Lost \{"id":1\}$/)],
    ]);
});

test("an ability's top-level code sees AppStorage and the saved data", async ({ browser }) => {
  const before = await browser.tab();
  await before.run(({ AppStorage, PersistentStorage, saved }) => {
    PersistentStorage.persistProp('score', 0);
    AppStorage.set('score', 47);
    return saved();
  });
  await browser.quit();

  const tab = await browser.tab();
  const module = ({ AppStorage, kept, PersistentStorage }) => {
    PersistentStorage.persistProp('score', 0);
    kept.seen = [AppStorage.get('score'), AppStorage.get('user')];
  };
  const seen = await tab.run(async ({ app, AppStorage }, script) => {
    AppStorage.setOrCreate('script', script);
    AppStorage.setOrCreate('user', 'Ada');
    return (await app.startAbility({ abilityName: 'Scripted' })).remote.run('({ kept }) => kept.seen');
  }, sources({ module }));

  expect(seen).toEqual([47, 'Ada']);
});

test("an application event with an argument that cannot cross reaches the sender's listeners", async ({ browser }) => {
  const ability = await (await browser.tab()).start();
  const seen = await ability.run(({ ability: { context }, onError }) => {
    const [{ eventHub }, heard, promise] = [context.getApplicationContext(), [], Promise.resolve()];
    onError(({ code }) => heard.push(code));
    eventHub.on('news', (news) => heard.push(news === promise));
    eventHub.emit('news', promise);
    return heard;
  });
  expect(seen).toEqual([140115, true]);
});
