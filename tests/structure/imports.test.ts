import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { nodesOf } from '../../scripts/syntax.mjs';
import { parse, resolveImport } from './modules.ts';

/** What each folder of `src` may import besides itself: prefixes of paths and of packages. Biome finds the cycles. */
const RULES = {
  core: { code: ['alien-signals', 'comlink'] },
  workers: { code: ['src/core/', 'idb-keyval'] },
  host: { code: ['src/core/', 'src/index.ts'], types: ['src/ui/'] },
  ui: { code: ['src/core/', '@floating-ui/dom'] },
  testing: { code: ['src/core/', 'node:'], types: ['src/ui/'] },
  inspector: { code: ['src/core/'], types: ['src/host/'] },
  bindings: { code: ['src/core/', 'react', 'vue'] },
  tooling: { code: ['node:', 'json5', 'magic-string'], onDemand: ['vite'], types: ['src/', 'vite', 'ohos-typescript'] },
  'index.ts': { code: ['src/core/'] },
};

/** The core is handed these, so that the test kit can run many contexts in one process. */
const BROWSER_GLOBALS = new Set(
  `globalThis self window document navigator location indexedDB localStorage fetch postMessage Worker SharedWorker
  BroadcastChannel MessageChannel setTimeout setInterval requestAnimationFrame performance crypto process`.split(/\s+/),
);

const files = readdirSync('src', { recursive: true })
  .map((name) => `src/${name.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.ts'));
const trees = new Map(files.map((file) => [file, [...nodesOf(parse(file).statements)]]));

function importsIn(file: string, nodes = trees.get(file)) {
  return nodes.flatMap(({ type, source, importKind, exportKind }) => {
    if (typeof source?.value !== 'string') return [];
    const isTypes = importKind === 'type' || exportKind === 'type' || type === 'TSImportType';
    const kind = isTypes ? 'types' : type === 'ImportExpression' ? 'onDemand' : 'code';
    return { target: resolveImport(file, source.value), kind };
  });
}

function forbiddenImports(file: string, nodes = trees.get(file)) {
  const folder = file.split('/')[1];
  const { code, onDemand = [], types = [] } = RULES[folder];
  const allowed = { code, onDemand: [...code, ...onDemand], types: [...code, ...onDemand, ...types] };
  return importsIn(file, nodes)
    .filter(({ target, kind }) => ![`src/${folder}/`, ...allowed[kind]].some((start) => target.startsWith(start)))
    .map(({ target }) => `${file} imports ${target}`);
}

/** The files that loading `entry` loads. */
function loadedBy(entry: string) {
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const { target, kind } of importsIn(file)) if (kind === 'code' && trees.has(target)) loaded.add(target);
  }
  return [...loaded];
}

test('each folder imports only what its rule allows', () => {
  expect(files.flatMap((file) => forbiddenImports(file))).toEqual([]);
});

test.each([
  ['src/core/a.ts', "import type { App } from '../host/types.ts';"],
  ['src/core/a.ts', "type A = import('../host/types.ts').App;"],
  ['src/ui/a.ts', "export * from '../host/index.ts';"],
  ['src/host/a.ts', "import '../ui/dom/window-view.ts';"],
  ['src/inspector/a.ts', "await import('../host/index.ts');"],
  ['src/tooling/a.ts', "import { type A } from '../core/errors.ts';"],
  ['src/workers/a.ts', "import 'node:fs';"],
])('the rules refuse, in %s: %s', (file, source) => {
  expect(forbiddenImports(file, [...nodesOf(parse(file, source).statements)])).toHaveLength(1);
});

test("of the core, only the platform and the values in a backup use a browser's globals", () => {
  const uses = files.flatMap((file) => {
    if (!file.startsWith('src/core/')) return [];
    const nodes = trees.get(file);
    const declared = nodes.flatMap(({ id, params = [] }) => [id, ...params].map((name) => name?.name));
    return nodes
      .map(({ callee, object }) => (callee ?? object)?.name)
      .filter((name) => BROWSER_GLOBALS.has(name) && !declared.includes(name))
      .map((name) => `${file}: ${name}`);
  });
  expect([...new Set(uses)].sort()).toEqual([
    'src/core/base/platform.ts: crypto',
    'src/core/base/platform.ts: globalThis',
    'src/core/base/platform.ts: setTimeout',
    'src/core/features/backup/opaque-values.ts: crypto',
    'src/core/features/backup/opaque-values.ts: globalThis',
  ]);
});

test("the page's half of the components loads none of the worker's half", () => {
  const loaded = loadedBy('src/ui/dom/window-view.ts').filter((file) => !file.startsWith('src/ui/dom/'));
  expect(loaded.filter((file) => /^src\/ui\/\w+\//.test(file))).toEqual([]);
});

test("the inspector's notes, which are built apart, carry no second copy of a registry or a private symbol", () => {
  const variables = parse('dist/internal/read-notes.js').statements.flatMap(({ declarations = [] }) => declarations);
  const made = variables.flatMap(({ init }) => (init?.type.match(/^(New|Call|Array|Object)/) ? init : []));
  expect(new Set(made.map(({ callee }) => callee?.property?.name))).toEqual(new Set(['for', 'parse']));
});
