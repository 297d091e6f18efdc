/** The plugin and the library beside an app's own choices of tools. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { basename, join } from 'node:path';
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

/** `settings` is an object, or the source of one. */
const appWith = (settings = {}, files = {}) =>
  installedIn({
    'vite.config.js': `import { arkstage } from 'arkstage/vite';
        export default { plugins: [arkstage()], ...${typeof settings === 'string' ? settings : JSON.stringify(settings)} };`,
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
  ['no minifier', { build: { minify: false } }],
  ['a list of outputs', { build: outputs, worker: outputs }],
  ["a list of the page's outputs", { build: outputs }],
  ['a strict order', { build: { rolldownOptions: { output: { strictExecutionOrder: true } } } }],
  ["a fixed name for the page's file", { build: { rolldownOptions: { output: { entryFileNames: 'app.js' } } } }],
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

/** A package that only a page can run. */
const widget = {
  'node_modules/widget/package.json': '{ "name": "widget", "type": "module" }',
  'node_modules/widget/index.js': "document.documentElement.lang = 'en';",
  'main.ts': main(undefined, "import 'widget';"),
};
const VENDOR = "(id) => (id.includes('node_modules') ? 'vendor' : undefined)";
const vendorPlugin = `{ name: 'vendor', outputOptions: (options) => ({ ...options, manualChunks: ${VENDOR} }) }`;

test.for([
  ['nothing', '{}'],
  ['manualChunks', `{ build: { rollupOptions: { output: { manualChunks: ${VENDOR} } } } }`],
  ['groups', `{ build: { rolldownOptions: { output: { codeSplitting: { groups: [{ name: ${VENDOR} }] } } } } }`],
  ['a plugin that chooses chunks', `{ plugins: [arkstage(), ${vendorPlugin}] }`],
  ['an intro', "{ build: { rolldownOptions: { output: { intro: 'window.global = window;' } } } }"],
])("no worker runs the page's code, with %s in the config", ([, settings], { browser }) =>
  expectBuiltTitle(browser, appWith(settings, widget), 'Settings 1'),
);

test("a build fails, with the remedy, if a plugin that is added late hands a worker the page's code", ({ browser }) => {
  const settings = `plugins: [arkstage(), { name: 'late', applyToEnvironment: () => (${vendorPlugin}) }]`;
  const remedy = 'worker: { plugins: () => [] }';
  expect(() => build(appWith(`{ ${settings} }`, widget))).toThrow(`Add ${remedy}`);
  return expectBuiltTitle(browser, appWith(`{ ${settings}, ${remedy} }`, widget), 'Settings 1');
});

test('a module that page and ability both run can import() styles, and fail to', ({ browser }) => {
  const files = {
    'look.css': 'html { color: rgb(1, 2, 3) }',
    'look.ts': "import './look.css'; export const look = String(Math.E);",
    'broken.ts': "throw new Error('broken');",
    'load.ts': `export const load = async () =>
      [(await import('./look.ts')).look[0], await import('./broken.ts').catch(({ message }) => message)].join();`,
    'Raiser.ts': `import { UIAbility } from 'arkstage'; import { load } from './load.ts';
      export default class extends UIAbility { raise() { return load(); } }`,
    'main.ts': `import { startApp } from 'arkstage/host'; import { load } from './load.ts';
      import worker from './Raiser.ts?ability';
      const app = await startApp({ bundleName: 'org.example.look', abilities: { Raiser: { worker } } });
      const inAbility = await (await app.startAbility({ abilityName: 'Raiser' })).remote.raise();
      document.title = [inAbility, await load(), getComputedStyle(document.documentElement).color].join(' ');`,
  };
  return expectBuiltTitle(browser, appWith({}, files), '2,broken 2,broken rgb(1, 2, 3)');
});

test("an ability's module and its imports run only in its worker, once that has the app's state", ({ browser }) => {
  const files = {
    'early.ts': `import { AppStorage } from 'arkstage';
      AppStorage.setOrCreate('seen', [...AppStorage.get('seen'), typeof document]);`,
    'Raiser.ts': raiser("import './early.ts';"),
    'main.ts': `${main(undefined, "import { AppStorage } from 'arkstage'; AppStorage.setOrCreate('seen', ['page']);")}
      document.title = AppStorage.get('seen').join();`,
  };
  return expectBuiltTitle(browser, appWith({}, files), 'page,undefined');
});

test('a page that does not use arkstage loads none of it', async ({ browser }) => {
  const files = {
    'plain.html': '<link rel="icon" href="data:,"><script type="module" src="./plain.ts"></script>',
    'plain.ts': "document.title = (await import('./title.ts')).default();",
    'title.ts': "export default () => 'plain';",
  };
  const folder = appWith({ build: { rolldownOptions: { input: ['index.html', 'plain.html'] } } }, files);
  build(folder);
  const { url, served, close } = await serve(join(folder, 'dist'));
  onTestFinished(close);
  await expectTitle(browser, `${url}plain.html`, 'plain');
  expect(served.filter((file) => basename(file).startsWith('arkstage'))).toEqual([]);
});

const renamer = "{ name: 'renamer', transform: (code) => code.replace('level++', 'level += 7') }";

test.for([
  ['worker.plugins', `{ worker: { plugins: () => [${renamer}] } }`],
  ['the plugins of the page', `{ plugins: [arkstage(), ${renamer}] }`],
  [
    'worker.plugins that a plugin adds',
    `{ plugins: [arkstage(), { name: 'adder', config: () => ({ worker: { plugins: () => [${renamer}] } }) }] }`,
  ],
])('%s apply to an ability', ([, settings], { browser }) => expectBuiltTitle(browser, appWith(settings), 'Settings 7'));

test("the source map of the runtime leads to the package's code", () => {
  const folder = appWith({ build: { sourcemap: true } });
  build(folder);
  const assets = join(folder, 'dist/assets');
  const file = readdirSync(assets).find((name) => /^arkstage\.host-.*\.js$/.test(name));
  const [code, map] = [file, `${file}.map`].map((name) => readFileSync(join(assets, name), 'utf8'));
  const before = code.slice(0, code.indexOf('startApp has already been called') - 1).split('\n');
  const payload = JSON.parse(map);
  const { originalSource, originalLine } = new SourceMap(payload).findEntry(before.length - 1, before.at(-1).length);
  expect(payload.sourcesContent[payload.sources.indexOf(originalSource)].split('\n')[originalLine]).toContain(
    'startApp has already been called',
  );
});

test('a library has its abilities as whole workers', async ({ browser }) => {
  const page = '<link rel="icon" href="data:,"><script type="module" src="./lib.js"></script>';
  const lib = { entry: 'main.ts', formats: ['es'], fileName: 'lib' };
  const folder = appWith({ build: { lib } }, { 'public/index.html': page });
  await expectBuiltTitle(browser, folder, 'Settings 1');
  expect(readdirSync(join(folder, 'dist/assets'))).toContainEqual(expect.stringContaining('arkstage-entry'));
});

test("a server's build can import an ability, and does not run it", () => {
  const files = {
    'Raiser.ts': raiser("console.log('ran');"),
    'server.ts': "import worker from './Raiser.ts?ability'; console.log(typeof worker);",
  };
  const cwd = appWith({ build: { ssr: 'server.ts' } }, files);
  build(cwd);
  expect(execFileSync(process.execPath, ['dist/server.js'], { cwd, encoding: 'utf8' })).toBe('function\n');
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
