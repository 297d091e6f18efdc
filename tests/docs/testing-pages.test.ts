/** Runs Vitest as a user would, on the page's example and on the project in `rendered`. */

import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { renderPage } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { blockWith } from './support/markdown.ts';

const EXAMPLE = Object.fromEntries(
  ['vitest.config.ts', 'pages/Shopping.ets', 'shopping.test.ts'].map((name) => [
    name,
    blockWith('docs/testing-pages.md', `// ${name}`).code,
  ]),
);
const PACKAGES = 'vite vitest happy-dom @testing-library ohos-typescript alien-signals json5 magic-string'.split(' ');

/** The library is copied, since Vitest treats a package that is linked as the project's own code. */
function runVitest(files: Record<string, string>, project?: string) {
  const folder = folderWith({ 'package.json': '{ "type": "module" }', ...files });
  const modules = join(folder, 'node_modules');
  if (project) cpSync(project, folder, { recursive: true });
  mkdirSync(modules);
  for (const name of ['package.json', 'dist']) {
    cpSync(name, join(modules, 'arkstage', name), { recursive: true, filter: (path) => !path.endsWith('types') });
  }
  for (const name of PACKAGES) symlinkSync(resolve('node_modules', name), join(modules, name), 'junction');
  const args = [join(modules, 'vitest/vitest.mjs'), 'run', '--reporter=default', '--reporter=json', '--outputFile=out'];
  const { stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const { testResults } = JSON.parse(readFileSync(join(folder, 'out'), 'utf8'));
  expect(testResults.map(({ message }) => message).join('')).toBe('');
  expect(stderr).not.toMatch(/Unhandled|stderr \|/);
  const results = testResults.flatMap(({ assertionResults }) => assertionResults);
  const failed = results.filter(({ status }) => status !== 'passed');
  return {
    titles: results.map(({ title }) => title),
    failures: Object.fromEntries(failed.map(({ title, failureMessages }) => [title, failureMessages.join()])),
  };
}

test("the example and the project's tests pass, but for the one whose page throws", () => {
  const { titles, failures } = runVitest(EXAMPLE, 'tests/docs/rendered');

  expect(failures).toEqual({
    'FAILS by a handler': expect.stringContaining("Button's onClick in Index threw: bad click"),
  });
  expect(titles).toContain('an item is added to the list');
});

test('without the plugin, the example says to add it', () => {
  const config = EXAMPLE['vitest.config.ts'].replace('[arkstage()]', '[]');

  expect(Object.values(runVitest({ ...EXAMPLE, 'vitest.config.ts': config }).failures)).toEqual([
    expect.stringContaining("Add arkstage() from 'arkstage/vite'"),
  ]);
});

test('without a DOM, renderPage says how to get one', async () => {
  await expect(renderPage({})).rejects.toThrow("environment: 'happy-dom'");
});
