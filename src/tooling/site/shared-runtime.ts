/**
 * Builds a site's abilities and its hub as further entries of the page's build, so that all load the same copy of
 * arkstage's runtime. Vite would build each worker apart, with a copy of its own.
 */

import { readFileSync } from 'node:fs';
import type { Plugin, Rolldown } from 'vite';
import { exportFactory, isMadeUp, modulesOfAbility, workerNameOf } from '../ability-modules.ts';
import { codeCache } from './code-cache.ts';
import { HUB_ENTRY_SUFFIX } from './hub-modules.ts';
import { workerSafePreloads } from './preload-helper.ts';
import { runtimeChunk } from './runtime-chunk.ts';
import { closureOf, RuntimeModules } from './runtime-modules.ts';

export function sharedRuntime(): Plugin[] {
  const runtime = new RuntimeModules();
  return [
    runtime.plugin(),
    workerEntries(runtime),
    ...runtimeChunk(runtime),
    codeCache(),
    workerSafePreloads((id) => isMadeUp(id) || runtime.isInPackage(id)),
  ];
}

function workerEntries(runtime: RuntimeModules): Plugin {
  const entries = new Set<string>();

  /** Makes the module an entry, and gives an expression for its file's URL. */
  function emit(id: string, name: string, context: Rolldown.PluginContext): string {
    entries.add(id);
    // With `strict`, code that the page needs too never goes into this file, whose module the page must not run.
    return `import.meta.ROLLUP_FILE_URL_${context.emitFile({ type: 'chunk', id, name, preserveSignature: 'strict' })}`;
  }

  return {
    name: 'arkstage:worker-entries',

    buildStart() {
      entries.clear();
    },

    load: {
      filter: { id: /\?ability$|\.arkstage-hub\.js\?worker&url$/ },
      async handler(id) {
        const path = id.slice(0, id.lastIndexOf('?'));
        if (path.endsWith(HUB_ENTRY_SUFFIX)) return `export default ${emit(path, 'hub', this)};`;
        const name = workerNameOf(path);
        const modules = modulesOfAbility(path, this.environment.config.root);
        const files = modules.map((module) => emit(module, name, this));
        const script = await emitBootScript(path, this);
        return [
          `import { withAbility } from 'arkstage/internal/runtime-entry';`,
          `import { startWorker } from 'arkstage/internal/start-worker';`,
          await exportFactory(
            path,
            `withAbility(startWorker(${script}, ${JSON.stringify(name)}), [${files}])`,
            modules[0],
            this,
          ),
        ].join('\n');
      },
    },

    generateBundle(_, bundle) {
      refuseStrayModules((id) => entries.has(id) || runtime.has(id), bundle, this);
    },
  };
}

/** Gives an expression for the script's URL. Bundled, it would import the runtime statically, so it is an asset. */
async function emitBootScript(importer: string, context: Rolldown.PluginContext): Promise<string> {
  const found = await context.resolve('arkstage/internal/ability-boot', importer);
  if (!found) context.error(`${importer} cannot import arkstage. Add it to the dependencies of that file's package.`);
  const asset = context.emitFile({ type: 'asset', name: 'ability.js', source: readFileSync(found.id) });
  return `import.meta.ROLLUP_FILE_URL_${asset}`;
}

/** A plugin that `suitsWorkers` cannot see may choose the chunks, and so hand a page's code to a worker. */
function refuseStrayModules(
  isForWorkers: (id: string) => boolean,
  bundle: Rolldown.OutputBundle,
  context: Rolldown.PluginContext,
): void {
  const imported = closureOf([...context.getModuleIds()].filter(isForWorkers), (id) => {
    const module = context.getModuleInfo(id);
    return module ? [...module.importedIds, ...module.dynamicallyImportedIds] : [];
  });
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
  const byName = new Map(chunks.map((chunk) => [chunk.fileName, chunk]));
  const first = chunks.filter(({ moduleIds }) => moduleIds.some(isForWorkers)).map(({ fileName }) => fileName);
  const loaded = closureOf(first, (name) => {
    const chunk = byName.get(name);
    return chunk && [...chunk.imports, ...chunk.dynamicImports];
  });
  for (const fileName of loaded) {
    // The bundler's own helpers are in no module's imports.
    const stray = byName.get(fileName)?.moduleIds.find((id) => !imported.has(id) && !id.startsWith('\0rolldown/'));
    if (stray) {
      context.error(
        `A worker would run ${stray}, which it does not import, since a plugin has put that module in ${fileName}. ` +
          "Add worker: { plugins: () => [] } to Vite's config, so that each worker is built apart from the page.",
      );
    }
  }
}
