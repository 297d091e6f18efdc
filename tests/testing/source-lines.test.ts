import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { AppStorage } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { addOne, failureOf, timelineOf, twice } from '../support/scenarios.ts';

const sourcesIn = (failure) => timelineOf(failure).flatMap((line) => line.match(/(?<= {2})\S+:\d+$/) ?? []);

test('reads, writes and requests for locks end with the line that made them', async () => {
  const failure = await failureOf({ runs: 1 }, async (sim) => {
    await (await sim.context()).run(async () => {
      const list = AppStorage.setAndRef('list', []);
      await navigator.locks.request('x', () => {
        list.get().push(1);
      });
      AppStorage.delete('list');
    });
    throw new Error('Show the timeline.');
  });
  const code = readFileSync(import.meta.filename, 'utf8').split('\n');
  const lines = sourcesIn(failure).map((source) => code[source.replace('tests/testing/source-lines.test.ts:', '') - 1]);
  expect([...new Set(lines)].map((line) => line.trim())).toEqual([
    "await navigator.locks.request('x', () => {",
    'list.get().push(1);',
    "AppStorage.delete('list');",
  ]);
});

test('a module that is imported anew has its plain name, whatever its folder is called', async () => {
  const code = "import { AppStorage } from 'arkstage';\nexport default () => AppStorage.setOrCreate('n', 1);";
  const folder = folderWith({ 'my app (old)/write.ts': code });
  const { default: write } = await import(/* @vite-ignore */ `${join(folder, 'my app (old)/write.ts')}?load=1`);
  expect(sourcesIn(await failureOf({}, twice(write)))).toContain('write.ts:2');
});

test('a stack is taken for each line that is shown, and for no other', async () => {
  const prepare = vi.spyOn(Error, 'prepareStackTrace');
  const taken = () => prepare.mock.results.filter(({ value }) => value.includes('usersSourceLine')).length;
  const limit = Error.stackTraceLimit;
  const often = async (sim) => (await sim.context()).run(() => Array.from({ length: 100 }, addOne));
  await explore({ runs: 3 }, often);
  expect(taken()).toBe(0);
  const failure = await failureOf({}, (sim) => often(sim).then(() => expect.fail()));
  expect([taken(), Error.stackTraceLimit]).toEqual([sourcesIn(failure).length, limit]);
  expect(taken()).toBeGreaterThan(0);
});

const PROJECT = {
  'package.json': '{ "type": "module" }',
  'node_modules/helper/package.json': '{ "type": "module", "exports": "./index.js" }',
  'node_modules/helper/index.js': 'export const put = (store, key, value) => store.setOrCreate(key, value);',
  // The types take up lines, so only a source map gives the right numbers.
  'src/count.ts': `import { AppStorage } from 'arkstage';
    import { put } from 'helper';
    interface Unused {
      field: number;
    }
    export function addOne(): void {
      const n = AppStorage.get<number>('n') ?? 0;
      put(AppStorage, 'n', n + 1);
    }`,
  'count.test.ts': `import { writeFileSync } from 'node:fs';
    import { explore } from 'arkstage/testing';
    import { addOne } from './src/count.ts';
    test('fails', () =>
      explore({}, async (sim) => {
        await (await sim.context()).run(addOne);
        throw new Error('Show the timeline.');
      }).catch(({ message }) => writeFileSync('message.txt', message)));`,
};

test.each(['installed', 'linked'])("the built package, %s, names the lines of a project's TypeScript", (how) => {
  const folder = folderWith(PROJECT);
  const link = (target, name) => symlinkSync(resolve(target), join(folder, 'node_modules', name), 'junction');
  if (how === 'linked') {
    link('.', 'arkstage');
  } else {
    for (const part of ['package.json', 'dist'])
      cpSync(part, join(folder, 'node_modules/arkstage', part), { recursive: true });
    link('node_modules/alien-signals', 'alien-signals');
  }
  execFileSync(process.execPath, [resolve('node_modules/vitest/vitest.mjs'), 'run', '--globals'], { cwd: folder });
  const message = readFileSync(join(folder, 'message.txt'), 'utf8');
  expect(sourcesIn({ message })).toEqual(['src/count.ts:7', 'src/count.ts:8']);
});
