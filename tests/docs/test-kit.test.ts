import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { blockWith } from './support/markdown.ts';

const codeWith = (text: string) => blockWith('docs/testing.md', text).code;

/** Runs `main` as a module, beside the other files. */
const run = (main: string, files = {}) =>
  import(/* @vite-ignore */ join(folderWith({ ...files, 'main.ts': main }), 'main.ts'));

/** Runs the page's test file against that version of its module. */
async function testSeats(code: string, options = '{ runs: 200 }') {
  const register = vi.fn();
  vi.stubGlobal('register', register);
  const source = codeWith('// seats.test.ts')
    .replace('expect, test', 'expect')
    .replace('test(', 'register(')
    .replace('{ runs: 200 }', options);
  await run(source, { 'seats.ts': code });
  return register.mock.calls[0][1]();
}

test('the racy test fails with the output that is shown', async () => {
  const { message } = await testSeats(codeWith('// seats.ts')).catch((error) => error);

  expect(`Error: ${message}\n`).toBe(codeWith('Seed 2 fails'));
});

test('its fix passes, also under faults', async () => {
  await expect(testSeats(codeWith('transaction('), '{ runs: 200, faults: true }')).resolves.toBeUndefined();
});

test('the election passes, and fails if the follower does not queue', async () => {
  const code = codeWith('standForLeader');
  const impatient = code.replace(
    "'leader', () => {",
    "'leader', { ifAvailable: true }, (lock) => { if (!lock) return;",
  );

  await run(code);
  await expect(run(impatient)).rejects.toThrow('Nobody took over.');
});

test('one ability starts another in each run', async () => {
  const counting = 'export let starts = 0;\nclass Picker extends UIAbility { onCreate() { starts++; } }';
  const { starts } = await run(codeWith('class Picker').replace('class Picker extends UIAbility {}', counting));

  expect(starts).toBe(10);
});

test("a function that imports an ability runs its module's top level in each run's context", async () => {
  const added = vi.fn();
  vi.stubGlobal('added', added);
  const counter = `import { AppStorage, PersistentStorage, UIAbility } from 'arkstage';
    PersistentStorage.persistProp('clicks', 7);
    export default class extends UIAbility { add() { added(AppStorage.get('clicks')); } }`;
  await run(codeWith('loadCounter'), { 'Counter.ts': counter });

  expect(added.mock.calls.flat()).toEqual(Array(10).fill(7));
});
