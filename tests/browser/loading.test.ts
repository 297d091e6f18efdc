import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { expect, inject } from 'vitest';
import { Op } from '../../src/core/graph/operations.ts';
import { test } from './support/browser.ts';
import { inspectorIn, loseUpdate, mount } from './support/inspector.ts';
import { addOne, read, write } from './support/steps.ts';

/** Only the code that takes notes for the inspector writes this operation. */
const NOTE_TAKING = `.write([${Op.Saw},`;

/** The files of a small app. Any settings for workers make Vite build each apart from the page. */
async function filesOfApp(worker) {
  const root = mkdtempSync(join(inject('appFolder'), 'small-'));
  const sources = {
    'index.html': '<script type="module" src="./main.ts"></script>',
    'main.ts': `import { startApp } from 'arkstage/host'; import worker from './Small.ts?ability';
      startApp({ bundleName: 'small', abilities: { Small: { worker } } });`,
    'Small.ts': `import { UIAbility } from 'arkstage';
      export default class extends UIAbility { later() { return import('./later.ts'); } }`,
    'later.ts': "import { AppStorage } from 'arkstage'; AppStorage.setOrCreate('loaded later', true);",
  };
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(root, name), source);
  const { arkstage } = await import(
    pathToFileURL(join(inject('appFolder'), 'node_modules/arkstage/dist/vite.js')).href
  );
  const { output } = await build({ root, plugins: [arkstage()], worker, build: { write: false }, logLevel: 'error' });
  return output.map(({ fileName, code, source }) => ({ fileName, code: `${code ?? Buffer.from(source)}` }));
}

const entryAmong = (files) => files.find(({ fileName }) => fileName.includes('arkstage-entry'));

test("the shared runtime has neither the app's code, nor the inspector's, nor that for pages", async () => {
  const files = (await filesOfApp({})).filter(({ fileName }) => fileName.startsWith('assets/arkstage'));
  expect(files).toHaveLength(2);
  for (const { code } of files) {
    expect(code).toContain('arkstage:ready');
    expect(code).not.toMatch(/loaded later|aboutToAppear/);
    expect(code).not.toContain(NOTE_TAKING);
  }
});

test("an ability that is built apart is one file, with neither the inspector's code nor that for pages", async () => {
  const files = await filesOfApp({ plugins: () => [] });
  const { code } = entryAmong(files);
  const imported = [...code.matchAll(/["`]\.\/([\w-]+\.js)["`]/g)].map(([, name]) => `assets/${name}`);
  expect(code).toContain('loaded later');
  expect(imported).toEqual([expect.stringContaining('read-notes')]);
  expect(files.find(({ fileName }) => fileName === imported[0]).code).toContain(NOTE_TAKING);
  expect(code).not.toContain(NOTE_TAKING);
  expect(code).not.toContain('aboutToAppear');
});

test('it is split if the app asks for that, and no file then imports its entry', async () => {
  const files = await filesOfApp({ rolldownOptions: { output: { codeSplitting: true } } });
  const { fileName, code } = entryAmong(files);
  expect(code).not.toContain('loaded later');
  expect(files.filter((file) => file.code.includes(fileName.replace('assets/', './')))).toEqual([]);
});

test('an ability loads what the inspector needs only when one opens, and before its next call', async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start();
  const loaded = () => performance.getEntriesByType('resource').filter(({ name }) => /read-notes/.test(name)).length;
  await ability.run(write, { count: 0 });
  expect([await tab.run(loaded), await ability.run(loaded)]).toEqual([0, 0]);

  await tab.run(mount);
  await loseUpdate(tab, ability);
  await expect.poll(inspectorIn(tab).counts).toContain('1 lost update');
  expect(await ability.run(loaded)).toBe(1);
});

test('an ability that cannot load it says so, and works on', async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start();
  const warnings = [];
  await ability.run(write, { count: 0 });
  await tab.page.route(/read-notes-[\w-]{8}\.js/, (route) => route.abort());
  tab.page.on('console', (line) => line.type() === 'warning' && warnings.push(line.text()));

  await tab.run(mount);
  await ability.run(addOne);
  expect(await tab.run(read, ['count'])).toEqual([1]);
  await expect.poll(() => warnings).toEqual([expect.stringContaining("cannot mark this context's lost updates")]);
});
