// Builds dist/: the modules, the hub as one self-contained file, and the declarations.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build as bundle } from 'rolldown';
import { compactWindow } from './compact-window.mjs';
import { extractIcons } from './extract-icons.mjs';
import { chooseShortNames, shortNames } from './short-names.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

// The files below call each other's classes, so all of them have to shorten names alike.
const names = chooseShortNames();
const build = ({ plugins = [], ...options }) => bundle({ ...options, plugins: [...plugins, shortNames(names)] });

await build({
  input: 'src/core/features/lost-updates/read-notes.ts',
  output: { file: 'dist/internal/read-notes.js', minify: true },
});
await build({ input: 'src/workers/ability-boot.ts', output: { file: 'dist/internal/ability-boot.js', minify: true } });
for (const name of ['default-hub', 'start-worker']) {
  await build({ input: `src/host/${name}.ts`, output: { file: `dist/internal/${name}.js`, sourcemap: true } });
}

// The compiler learns the names of the components and the globals from this file, and so loads no runtime code.
const { output } = await build({
  input: 'src/ui/vocabulary.ts',
  platform: 'browser',
  write: false,
  output: { codeSplitting: false },
});
const { vocabulary } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
writeFileSync('dist/internal/vocabulary.json', JSON.stringify(vocabulary));
await extractIcons('dist/internal/icons.json');

/** Stands for src/ui/parts.ts, whose own imports would bring the code that draws into a worker. */
function partsAsData(id) {
  if (!/src[\\/]ui[\\/]parts\.ts$/.test(id)) return undefined;
  return ['components', 'groups']
    .map((name) => `export const ${name} = ${JSON.stringify(vocabulary[name])};`)
    .join('\n');
}

/** The modules above are imported by their names in the package, so that each stays a file of its own. */
function ownFile(id, _, { kind }) {
  // As part of the rest, the notes would make an app's bundler move what both need into another file.
  if (kind === 'dynamic-import' && id.endsWith('/read-notes.ts')) {
    return { id: 'arkstage/internal/read-notes', external: true };
  }
  // The Vite plugin replaces this one.
  if (id === './default-hub.ts') return { id: 'arkstage/internal/default-hub', external: true };
}

await build({
  plugins: [{ name: 'own-files', resolveId: ownFile, load: partsAsData }],
  input: {
    index: 'src/index.ts',
    host: 'src/host/index.ts',
    testing: 'src/testing/index.ts',
    worker: 'src/workers/ability.ts',
    'internal/runtime-entry': 'src/workers/runtime-entry.ts',
    'internal/serve-hub': 'src/workers/serve-hub.ts',
    'internal/runtime': 'src/ui/runtime.ts',
    'internal/continuations': 'src/ui/continuations.ts',
    'internal/globals': 'src/ui/globals.ts',
    'internal/kits': 'src/ui/kits/index.ts',
    'internal/inspector-drawer': 'src/inspector/drawer.ts',
    'internal/overlay': 'src/tooling/cli/overlay/view.ts',
    vite: 'src/tooling/vite.ts',
    inspector: 'src/inspector/index.ts',
    react: 'src/bindings/react.ts',
    vue: 'src/bindings/vue.ts',
    cli: 'src/tooling/cli/main.ts',
  },
  // Comlink's transfer handlers apply to all who share a copy of it, so an app's own must not reach arkstage's calls.
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !['comlink', 'idb-keyval'].includes(id),
  resolve: { mainFields: ['module'] },
  platform: 'neutral',
  output: {
    dir: 'dist',
    sourcemap: true,
    chunkFileNames: 'chunks/[name].js',
    // Marks the hooks for React Server Components. In the source, the directive would make this build warn.
    banner: ({ fileName }) => (fileName === 'react.js' ? "'use client';" : ''),
  },
});

// Each module stays a file, so that an app's bundler can leave out whole the components that it does not use.
await build({
  input: 'src/ui/dom/index.ts',
  plugins: [compactWindow()],
  platform: 'browser',
  output: {
    dir: 'dist/internal/window',
    preserveModules: true,
    preserveModulesRoot: 'src/ui',
    sourcemap: true,
    // npm packs no folder that is named node_modules.
    entryFileNames: ({ name }) => `${name.replace(/^.*node_modules\//, 'vendor/')}.js`,
  },
});

// Built with the rest, it would move the host's code into a shared chunk, from where `./hub.js` leads nowhere.
const entries = { './index.ts': 'arkstage/host', '../index.ts': 'arkstage' };
await build({
  input: 'src/host/launcher.ts',
  plugins: [{ name: 'own-entries', resolveId: (id) => entries[id] && { id: entries[id], external: true } }],
  output: { file: 'dist/internal/launcher.js', sourcemap: true },
});

await build({
  input: 'src/workers/hub.ts',
  platform: 'browser',
  output: { file: 'dist/hub.js', sourcemap: true, minify: true, codeSplitting: false },
});

const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
const emit = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
execFileSync(process.execPath, [tsc, ...emit], { stdio: 'inherit' });

// Importing arkstage/host is then all that it takes for `?ability` imports to be typed, and likewise for `.ets` in tests.
for (const [folder, file] of Object.entries({ host: 'ability-import.d.ts', testing: 'ets-import.d.ts' })) {
  const types = `dist/types/${folder}/index.d.ts`;
  copyFileSync(`src/${folder}/${file}`, `dist/types/${folder}/${file}`);
  writeFileSync(types, `/// <reference path="./${file}" />\n${readFileSync(types, 'utf8')}`);
}

// These are built into the files above. They stay among the dependencies, so that an audit of an app still sees them.
const licences = [
  'comlink/LICENSE',
  'idb-keyval/LICENCE',
  '@floating-ui/dom/LICENSE',
  '@phosphor-icons/core/LICENSE',
].map((file) => `${dirname(file)}\n\n${readFileSync(join('node_modules', file), 'utf8')}`);
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licences.join('\n\n'));
