/** The layers of `src/core`. Imports of types count, since a reader has to follow them too. */

import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { nodesOf } from '../../scripts/syntax.mjs';
import { parse, resolveImport } from './modules.ts';

/** The folders that each folder may import, along with all that those may. */
const LAYERS = {
  base: [],
  signals: ['base'],
  'observe/classes': ['base'],
  observe: ['signals', 'observe/classes'],
  'observe/views': ['observe'],
  graph: ['base'],
  'graph/diff': ['graph'],
  protocol: ['graph'],
  'hub/storage': ['protocol'],
  'hub/storage/large': ['hub/storage'],
  'hub/coordination': ['protocol'],
  'hub/order': ['hub/storage', 'hub/coordination'],
  'hub/election': ['hub/order'],
  sync: ['protocol', 'graph/diff'],
  binding: ['sync', 'observe/views'],
  'binding/recording': ['binding'],
  decorators: ['binding'],
  'stores/v1': ['binding'],
  'stores/v2': ['decorators'],
  'features/transactions': ['binding'],
  'features/lost-updates': ['binding'],
  'features/serial': ['binding'],
  'features/loops': ['binding'],
  'features/removed-objects': ['binding'],
  'features/migrations': ['binding'],
  'features/backup': ['binding'],
  'features/snapshots': ['binding'],
  'features/changes': ['binding/recording'],
  'features/undo': ['binding/recording'],
  'ability/calls': ['binding'],
  'ability/common': [
    'stores/v1',
    'ability/calls',
    'features/serial',
    'features/lost-updates',
    'features/loops',
    'features/removed-objects',
  ],
  'ability/by-call': ['ability/common'],
  'ability/worker': ['ability/by-call'],
  'ability/page': ['ability/common'],
  'ability/app-wide': ['ability/page'],
  app: ['ability/page', 'features/migrations', 'features/backup'],
};
const MAX_FILES_IN_CYCLE = 8;

type Imports = Map<string, string[]>;

const files = readdirSync('src/core', { recursive: true })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));
const core: Imports = new Map(
  files.map((file) => {
    const specifiers = [...nodesOf(parse(`src/core/${file}`).statements)].map(({ source }) => source?.value);
    return [file, specifiers.filter((each) => each?.startsWith('.')).map((each) => resolveImport(file, each))];
  }),
);

/** All that can be reached from `start`, itself included. */
function reach(imports: Imports, start: string) {
  const reached = new Set([start]);
  for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
  return reached;
}

/** The groups whose members all lead to each other. */
function cyclesIn(imports: Imports) {
  const reached = new Map([...imports.keys()].map((each) => [each, reach(imports, each)]));
  const groups = [...reached].map(([each, others]) =>
    [...others].filter((other) => reached.get(other)?.has(each)).sort(),
  );
  return [...new Map(groups.map((group) => [group[0], group])).values()].filter(({ length }) => length > 1);
}

const layers: Imports = new Map(Object.entries(LAYERS));

function upwardImports(imports: Imports) {
  return [...imports].flatMap(([file, targets]) => {
    const allowed = reach(layers, posix.dirname(file));
    return targets.filter((target) => !allowed.has(posix.dirname(target))).map((target) => `${file} imports ${target}`);
  });
}

test('every folder is a layer, and the layers form no cycle', () => {
  expect(new Set(files.map(posix.dirname))).toEqual(new Set(layers.keys()));
  expect(cyclesIn(layers)).toEqual([]);
});

test('imports only go down the layers', () => {
  expect(upwardImports(core)).toEqual([]);
});

test(`no cycle has more than ${MAX_FILES_IN_CYCLE} files`, () => {
  expect(cyclesIn(core).filter(({ length }) => length > MAX_FILES_IN_CYCLE)).toEqual([]);
});

test('the checks find an import that goes up or across, and a cycle', () => {
  const imports = new Map([
    ['graph/a.ts', ['sync/b.ts', 'base/c.ts']],
    ['sync/b.ts', ['graph/a.ts']],
    ['features/loops/d.ts', ['features/transactions/e.ts']],
  ]);
  expect(upwardImports(imports)).toEqual([
    'graph/a.ts imports sync/b.ts',
    'features/loops/d.ts imports features/transactions/e.ts',
  ]);
  expect(cyclesIn(imports)).toEqual([['graph/a.ts', 'sync/b.ts']]);
});
