/**
 * Builds a site's abilities and its hub as further entries of the page's build, so that all import one file with
 * arkstage's runtime. Vite would build each worker apart, with a copy of its own.
 */

import { posix } from 'node:path';
import type { Plugin, Rolldown } from 'vite';
import { isMadeUp } from '../ability-modules.ts';
import { HUB_ENTRY_SUFFIX } from './hub-modules.ts';
import { workerSafePreloads } from './preload-helper.ts';
import { choosesChunks } from './settings.ts';

const RUNTIME_CHUNK = 'arkstage';
/** The runtime is what these files of the package import statically. ArkTS pages and the inspector are not in it. */
const RUNTIME_FILES = ['index.js', 'host.js', 'worker.js', 'internal/serve-hub.js'];
const URL_QUERY = '?worker&url';

export function sharedRuntime(): Plugin[] {
  /** Where the package's files are. An app may have more than one copy of the package. */
  const folders = new Set<string>();
  const entries = new Set<string>();
  let runtime = new Set<string>();

  const plugin: Plugin = {
    name: 'arkstage:shared-runtime',

    buildStart() {
      entries.clear();
    },

    resolveId: {
      filter: { id: /^arkstage(\/|$)/ },
      async handler(_, importer) {
        const found = await this.resolve('arkstage/worker', importer);
        if (found) folders.add(`${posix.dirname(found.id)}/`);
      },
    },

    load: {
      filter: { id: /\.arkstage-(entry|hub)\.js\?worker&url$/ },
      handler(request) {
        const id = request.slice(0, -URL_QUERY.length);
        const name = id.endsWith(HUB_ENTRY_SUFFIX) ? 'hub' : undefined;
        entries.add(id);
        // WebKit runs a worker's entry file a second time if another file imports it. With `strict`, none does.
        const reference = this.emitFile({ type: 'chunk', id, name, preserveSignature: 'strict' });
        return `export default import.meta.ROLLUP_FILE_URL_${reference};`;
      },
    },

    buildEnd() {
      const roots = [...folders].flatMap((folder) => RUNTIME_FILES.map((file) => folder + file));
      runtime = reachableFrom(roots, (id) => this.getModuleInfo(id)?.importedIds);
    },

    outputOptions: {
      order: 'post',
      handler(options) {
        if (choosesChunks(options)) return undefined;
        // One file compresses better than several, and each file that a worker fetches delays its start.
        return { ...options, codeSplitting: { groups: [{ name: RUNTIME_CHUNK, test: (id) => runtime.has(id) }] } };
      },
    },

    // The app's functions keep their names. The runtime's need none, and theirs would weigh over 2 kB gzipped.
    async renderChunk(code, { name, fileName, moduleIds }) {
      const { minify, sourcemap } = this.environment.config.build;
      if (!minify || name !== RUNTIME_CHUNK || !moduleIds.every((id) => runtime.has(id))) return undefined;
      const mangle = { toplevel: true, keepNames: { class: true, function: false } };
      const options = { module: true, compress: false, mangle, sourcemap: !!sourcemap };
      const result = await (await import('vite')).minify(fileName, code, options);
      if (result.errors.length) this.error(result.errors[0].message);
      return { code: result.code, map: result.map };
    },

    generateBundle(_, bundle) {
      for (const entry of entries) checkFilesOfWorker(entry, runtime, bundle, this);
    },
  };

  const isArkstages = (id: string): boolean => isMadeUp(id) || [...folders].some((folder) => id.startsWith(folder));
  return [plugin, workerSafePreloads(isArkstages)];
}

/** Another plugin may choose the chunks too late for `suitsWorkers` to see it, and so hand page code to a worker. */
function checkFilesOfWorker(
  entry: string,
  runtime: Set<string>,
  bundle: Rolldown.OutputBundle,
  context: Rolldown.PluginContext,
): void {
  const chunks = new Map(
    Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file]] : [])),
  );
  const imported = reachableFrom([entry, ...runtime], (id) => {
    const module = context.getModuleInfo(id);
    return module ? [...module.importedIds, ...module.dynamicallyImportedIds] : [];
  });
  const entryFiles = [...chunks.values()].filter(({ moduleIds }) => moduleIds.includes(entry));
  const loaded = reachableFrom(
    entryFiles.map(({ fileName }) => fileName),
    (name) => [...(chunks.get(name)?.imports ?? []), ...(chunks.get(name)?.dynamicImports ?? [])],
  );
  for (const name of loaded) {
    // The bundler's own helpers are in no module's imports.
    const stray = chunks.get(name)?.moduleIds.find((id) => !imported.has(id) && !id.startsWith('\0rolldown/'));
    if (stray) {
      context.error(
        `A worker would run ${stray}, which it does not import, since a plugin has put that module in ${name}. ` +
          "Add worker: { plugins: () => [] } to Vite's config, so that each worker is built apart from the page.",
      );
    }
  }
}

function reachableFrom(roots: string[], next: (item: string) => readonly string[] | undefined): Set<string> {
  const found = new Set(roots);
  for (const item of found) for (const each of next(item) ?? []) found.add(each);
  return found;
}
