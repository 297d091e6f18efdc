import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/folder.ts';

const manual = readFileSync('docs/testing.md', 'utf8');
const blocks = Array.from(manual.matchAll(/```\w+\n(.*?)```/gs), ([, block]) => block);
const [racyCode, testFile, output, fixedCode] = blocks;

/** Runs the manual's test file against that version of its module. */
async function runWith(code: string, options = '{ runs: 200 }') {
  const body = vi.fn();
  vi.stubGlobal('register', body);
  const source = testFile
    .replace('expect, test', 'expect')
    .replace('test(', 'register(')
    .replace('{ runs: 200 }', options);
  const folder = folderWith({ 'seats.ts': code, 'seats.test.ts': source });
  await import(/* @vite-ignore */ join(folder, 'seats.test.ts'));
  return body.mock.calls[0][1]();
}

test("the manual's racy test fails with the output that it shows", async () => {
  expect(`Error: ${(await runWith(racyCode).catch((error) => error)).message}\n`).toBe(output);
});

test('its fix passes, also under faults', async () => {
  await runWith(`import { AppStorage, transaction } from 'arkstage';\n${fixedCode}`, '{ runs: 200, faults: true }');
});
