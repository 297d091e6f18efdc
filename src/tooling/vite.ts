import { basename, extname } from 'node:path';
import type { Plugin } from 'vite';

const ABILITY_QUERY = '?ability';
/**
 * Added to an ability's path, this names its worker's entry file, which the plugin makes up. It is part of the path
 * because the dev server drops the query from a worker's URL.
 */
const ENTRY_SUFFIX = '.arkstage-entry.js';

/**
 * The Vite plugin. `import worker from './Notes.ts?ability'` then gives the `worker` that `startApp` takes.
 * It also makes workers ES modules, compiles decorators, and keeps class names in minified builds.
 */
export function arkstage(): Plugin {
  const keepNames = { rolldownOptions: { output: { keepNames: true } } };
  const abilities = abilityModules();
  return {
    ...abilities,
    config: () => ({
      // Browsers have no decorators, and Vite compiles only the legacy kind.
      oxc: { decorator: { legacy: true } },
      build: keepNames,
      // An ability's module is a dynamic import, which the default format cannot hold.
      worker: { ...keepNames, format: 'es', plugins: () => [abilityModules(), bareEntries()] },
      // Prebundling would find arkstage/worker late, and reload the page in the middle of an ability's start.
      optimizeDeps: { exclude: ['arkstage'] },
    }),
  };
}

/**
 * WebKit runs a worker's entry file a second time if another file imports it, which would give an ability a second copy
 * of arkstage. An entry that may export nothing leaves all shared code to other files.
 */
function bareEntries(): Plugin {
  return { name: 'arkstage:bare-entries', options: (options) => ({ ...options, preserveEntrySignatures: 'strict' }) };
}

function abilityModules(): Plugin {
  return {
    name: 'arkstage',
    enforce: 'pre',

    async resolveId(source, importer) {
      const [, path, suffix] = /^(.+)(\?ability|\.arkstage-entry\.js(?:\?.*)?)$/.exec(source) ?? [];
      if (!path) return;
      const module = await this.resolve(path, importer);
      if (module) return module.id + suffix;
      if (suffix === ABILITY_QUERY) this.error(`The ability ${path} was not found. Check the path before "?ability".`);
    },

    load(id) {
      if (id.endsWith(ABILITY_QUERY)) return factoryFor(id.slice(0, -ABILITY_QUERY.length));
      const [path, query = ''] = id.split('?');
      // `?worker` is Vite's own wrapper around the entry.
      if (path.endsWith(ENTRY_SUFFIX) && query !== 'worker') return entryFor(path.slice(0, -ENTRY_SUFFIX.length));
    },
  };
}

function factoryFor(path: string): string {
  return [
    `import AbilityWorker from ${JSON.stringify(`${path}${ENTRY_SUFFIX}?worker`)};`,
    `export default () => new AbilityWorker({ name: ${JSON.stringify(basename(path, extname(path)))} });`,
  ].join('\n');
}

function entryFor(path: string): string {
  return [`import { runAbility } from 'arkstage/worker';`, `runAbility(() => import(${JSON.stringify(path)}));`].join(
    '\n',
  );
}
