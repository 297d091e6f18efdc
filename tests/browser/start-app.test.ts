import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { hooked } from './app/hooks.ts';
import { test } from './support/browser.ts';

async function hubsOf(browser) {
  const { targetInfos } = await (await browser.devtools()).send('Target.getTargets');
  return targetInfos.filter(({ type }) => type === 'shared_worker');
}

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
  const app = inject('appFolder');
  copyFileSync(createRequire(join(app, 'page.ts')).resolve('arkstage/hub'), join(app, 'dist/copied-hub.js'));
  const [tab, other] = [await browser.open(), await browser.open()];

  expect(await tab.run(({ failureOf, start }) => failureOf(() => start({ hubUrl: 'no-hub.js' })))).toEqual({
    code: 9900004,
    message: expect.stringContaining('hubUrl'),
  });

  await tab.run(async ({ start }) => void (await start({ hubUrl: 'copied-hub.js' })));
  await other.run(async ({ start }) => void (await start({ hubUrl: new URL('copied-hub.js', location.href) })));
  await (await tab.start()).run(({ AppStorage }) => AppStorage.setOrCreate('greeting', 'hello'));

  expect(await other.run(({ AppStorage, synced }) => synced().then(() => AppStorage.get('greeting')))).toBe('hello');
  await expect.poll(() => hubsOf(browser)).toMatchObject([{ url: `${browser.url}copied-hub.js` }]);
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

  const read = async ({ AppStorage, synced }, keys) => {
    await synced();
    return keys.map((key) => AppStorage.get(key));
  };
  expect(await survivor.run(read, ['Singleton', 'Multiton', 'last'])).toEqual(['destroyed', 'destroyed', 'word']);
  await survivor.run(({ AppStorage }) => AppStorage.set('last', 'newer word'));
  await tab.run(({ AppStorage }) => AppStorage.setOrCreate('alone', true));
  expect(await tab.run(read, ['last'])).toEqual(['word']);

  expect(await tab.run(async ({ start }) => (await start()).status.state)).toBe('connected');
  expect(await (await tab.start('Singleton')).run(read, ['last', 'alone'])).toEqual(['newer word', true]);
  expect(tab.errors).toEqual([]);
});
