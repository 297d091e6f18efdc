/** The plugin and the library beside an app's own choices of tools. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { serve, test } from '../browser/support/browser.ts';
import { installedIn } from '../browser/support/installed.ts';
import { devServer, page } from '../support/projects.ts';

const VITE = 'node_modules/vite/bin/vite.js';

const main = (ability = './Raiser.ts', above = '') => `${above}
  import { AppStorageV2 } from 'arkstage';
  import { startApp } from 'arkstage/host';
  import worker from '${ability}?ability';
  import { Settings } from './Settings.ts';
  const app = await startApp({ bundleName: 'org.example.settings', abilities: { Raiser: { worker } } });
  await (await app.startAbility({ abilityName: 'Raiser' })).remote.raise();
  document.title = AppStorageV2.keys() + ' ' + AppStorageV2.connect(Settings, () => new Settings()).level;`;

const raiser = (above = '') => `${above}
  import { AppStorageV2, UIAbility } from 'arkstage';
  import { Settings } from './Settings.ts';
  export default class extends UIAbility { raise() { AppStorageV2.connect(Settings, () => new Settings()).level++; } }`;

const appWith = (settings = {}, files = {}) =>
  installedIn({
    'vite.config.js': `import { arkstage } from 'arkstage/vite';
        export default { plugins: [arkstage()], ...${JSON.stringify(settings)} };`,
    'index.html': '<link rel="icon" href="data:,"><script type="module" src="./main.ts"></script>',
    'main.ts': main(),
    'Raiser.ts': raiser(),
    'Settings.ts': `import { ObservedV2, Trace } from 'arkstage';
        @ObservedV2 export class Settings { @Trace level = 0; }`,
    ...files,
  });

const commonJs = (name: string) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name }),
  [`node_modules/${name}/index.js`]: 'module.exports = 1;',
});

const build = (cwd: string) => execFileSync(process.execPath, [VITE, 'build', '--base', './'], { cwd, stdio: 'pipe' });

/** Expects the page to show `title` without an error or a second load. */
async function expectTitle(browser, url: string, title: string) {
  let loads = 0;
  browser.url = url;
  const tab = await browser.open((opened) => opened.on('domcontentloaded', () => loads++));
  await expect.poll(async () => tab.errors[0] ?? (await tab.page.title())).not.toBe('');
  expect([tab.errors, await tab.page.title(), loads]).toEqual([[], title, 1]);
}

async function expectBuiltTitle(browser, folder: string, title: string) {
  build(folder);
  const server = await serve(join(folder, 'dist'));
  onTestFinished(server.close);
  await expectTitle(browser, server.url, title);
}

const outputs = { rolldownOptions: { output: [{ entryFileNames: 'scripts/[name].js' }] } };

test.for([
  ['Terser', { build: { minify: 'terser' } }],
  ['esbuild', { build: { minify: 'esbuild' } }],
  ['a list of outputs', { build: outputs, worker: outputs }],
])('a class has its own name in the page and in a worker, with %s', ([, settings], { browser }) =>
  expectBuiltTitle(browser, appWith(settings), 'Settings 1'),
);

test("the app's `esbuild` options still apply", ({ browser }) => {
  const files = {
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    'main.ts': main(undefined, "import './view.jsx';"),
    'view.jsx': 'const h = String; globalThis.view = <b />;',
  };
  return expectBuiltTitle(browser, appWith({ esbuild: { jsx: 'transform', jsxFactory: 'h' } }, files), 'Settings 1');
});

test("the app's Comlink transfer handlers do not touch arkstage's calls", ({ browser }) => {
  const greedy = `import { transferHandlers } from 'comlink';
    transferHandlers.set('all', { canHandle: () => true, serialize: () => [0, []], deserialize: () => 0 });`;
  const files = { 'main.ts': main(undefined, greedy), 'Raiser.ts': raiser(greedy) };
  return expectBuiltTitle(browser, appWith({}, files), 'Settings 1');
});

test('workers that are no modules are refused', () => {
  expect(() => build(appWith({ worker: { format: 'iife' } }))).toThrow("Remove worker.format: 'iife'");
});

test("the dev server prebundles an ability's packages before the page loads", async ({ browser }) => {
  const files = {
    ...commonJs('of-page'),
    ...commonJs('of-ability'),
    // Its request is answered only once the first prebundling is over.
    'main.ts': main(undefined, "await import('of-page');"),
    'Raiser.ts': raiser("import 'of-ability';"),
  };
  await expectTitle(browser, await devServer([VITE], appWith({}, files)), 'Settings 1');
});

test('the dev server runs an ability from a package', async ({ browser }) => {
  const files = {
    'node_modules/shelf/package.json': '{ "name": "shelf", "type": "module" }',
    'node_modules/shelf/Idle.js':
      "import { UIAbility } from 'arkstage'; export default class extends UIAbility { raise() {} }",
    'main.ts': main('shelf/Idle.js'),
  };
  await expectTitle(browser, await devServer([VITE], appWith({}, files)), '0');
});

test('a watched build follows a resource', async () => {
  const strings = (value: string) => JSON.stringify({ string: [{ name: 'hello', value }] });
  const file = 'resources/base/element/string.json';
  const cwd = appWith({}, { 'pages/Index.ets': page("Text($r('app.string.hello'))"), [file]: strings('Before') });
  const builder = spawn(process.execPath, [VITE, 'build', '--watch'], { cwd });
  onTestFinished(() => builder.kill() && once(builder, 'exit'));
  let log = '';
  builder.stdout.on('data', (text) => (log += text));
  const builds = () => log.split('built in').length - 1;

  await expect.poll(builds).toBe(1);
  writeFileSync(join(cwd, file), strings('Afterwards'));
  await expect.poll(builds).toBeGreaterThan(1);
  const assets = join(cwd, 'dist/assets');
  await expect
    .poll(() => readdirSync(assets).some((name) => readFileSync(join(assets, name)).includes('Afterwards')))
    .toBe(true);
});
