import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { CHECKOUT, devServer } from '../support/projects.ts';
import { tsc } from '../support/tsc.ts';
import { test } from './support/browser.ts';
import { node } from './support/installed.ts';

test('the installed package works in Node, and exports just these names', () => {
  const script = `
    const names = {};
    for (const entry of ['', '/host', '/worker', '/vite', '/testing', '/inspector', '/react', '/vue']) names[entry] = Object.keys(await import('arkstage' + entry));
    const { AppStorage } = await import('arkstage');
    console.log(JSON.stringify({ names, value: AppStorage.setAndRef('key', [1]).get() }));`;

  expect(JSON.parse(node('--input-type=module', '--eval', script))).toEqual({
    value: [1],
    names: {
      '': `AbilityConstant AbilityStage AppStorage AppStorageV2 BusinessError ColorMode Computed ConfigurationConstant
        Environment LayoutDirection LocalStorage Monitor Observed ObservedV2 PersistenceV2 PersistentStorage SyncMonitor
        Trace Track Type UIAbility UIUtils callback contextConstant createUndo hilog onError registerClass revive saved
        snapshot synced transaction transfer watch watchChanges`.split(/\s+/),
      '/host': ['eraseData', 'startApp'],
      '/worker': ['runAbility'],
      '/vite': ['arkstage'],
      '/testing': ['explore', 'renderPage', 'resetStores'],
      '/inspector': ['mountInspector'],
      '/react': ['useSnapshot', 'useStorageLink', 'useWatch'],
      '/vue': ['useStorageLink', 'useWatch'],
    },
  });
});

test('the installed test kit finds a race in plain Node, and lets the process end', () => {
  const script = `
    import { AppStorage } from 'arkstage';
    import { explore } from 'arkstage/testing';
    const addOne = () => AppStorage.setOrCreate('n', (AppStorage.get('n') ?? 0) + 1);
    await explore({}, async (sim) => {
      const [a, b] = [await sim.context(), await sim.context()];
      await Promise.all([a.run(addOne), b.run(addOne)]);
      await sim.settle();
      if ((await a.run(() => AppStorage.get('n'))) !== 2) throw new Error('One is missing.');
    }).catch(({ message }) => console.log(message));`;
  expect(node('--input-type=module', '--eval', script)).toMatch(/^One is missing.*lost update/s);
});

test('the installed package has its licences and source maps, and a hub that imports nothing', () => {
  const installed = join(inject('appFolder'), 'node_modules/arkstage');
  expect(existsSync(join(installed, 'LICENSE'))).toBe(true);
  expect(readFileSync(join(installed, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8')).toMatch(
    /^comlink.*Apache.*^idb-keyval.*Apache/ms,
  );
  expect(readdirSync(join(installed, 'dist'))).toEqual(expect.arrayContaining(['index.js.map', 'hub.js.map']));
  expect(readFileSync(join(installed, 'dist/hub.js'), 'utf8')).not.toMatch(/\bimport\s*[({"'*]/);
});

test("a strict TypeScript project compiles against the installed package's types", () => {
  cpSync(join(CHECKOUT, 'tests/types'), join(inject('appFolder'), 'types'), { recursive: true });
  expect(tsc(inject('appFolder'), '--project', 'types')).toBe('');
  expect(tsc(inject('appFolder'), '--project', 'types/typed-keys')).toBe('');
});

test('@Observed and @Track also work when compiled as standard decorators', () => {
  const source = `
    import { AppStorage, Observed, Track } from 'arkstage';
    @Observed class Lamp { @Track on = false; hours = 0; }
    const lamp = new Lamp();
    const copy = AppStorage.setAndProp('lamp', lamp);
    lamp.hours = 1;
    const before = copy.get().hours;
    lamp.on = true;
    console.log([before, copy.get().hours].join());`;
  writeFileSync(join(inject('appFolder'), 'lamp.ts'), source);
  expect(tsc(inject('appFolder'), 'lamp.ts', '--target', 'es2022', '--module', 'nodenext')).toBe('');
  expect(node('lamp.js').trim()).toBe('0,1');
});

test('the installed package works under the dev server', async ({ browser }) => {
  browser.url = await devServer(['node_modules/vite/bin/vite.js'], inject('appFolder'));
  const [tab, otherTab] = [await browser.tab(), await browser.tab()];

  await (await tab.start()).run(async ({ AppStorage, loadModels }) => {
    AppStorage.setOrCreate('note', new (await loadModels()).Note('dev'));
  });
  const shouted = await otherTab.run(async ({ AppStorage, loadModels, synced }) => {
    await Promise.all([loadModels(), synced()]);
    return AppStorage.get('note').shout();
  });

  expect([shouted, tab.errors, otherTab.errors]).toEqual(['DEV', [], []]);
});
