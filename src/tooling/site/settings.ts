/** Reads from Vite's settings how an app's workers have to be built. */

import type { Environment, Rolldown, UserConfig } from 'vite';

export type Target = Pick<Environment, 'config' | 'getTopLevelConfig'>;

const CHUNK_OPTIONS = ['codeSplitting', 'advancedChunks', 'manualChunks', 'inlineDynamicImports', 'preserveModules'];
/** These add the app's own code to every file, and that code may need a page. */
const CODE_OPTIONS = ['banner', 'postBanner', 'intro', 'outro', 'footer', 'postFooter'];

/** Whether the build makes a site's pages, and not a library, a server or one worker. */
export function isSite({ config }: Target): boolean {
  return config.command === 'build' && config.consumer === 'client' && !config.isWorker && !config.build.lib;
}

/** Vite applies such settings only to a worker that it builds apart from the page. */
export function hasWorkerSettings({ worker = {} }: UserConfig): boolean {
  return !!worker.plugins || Object.keys({ ...worker.rollupOptions, ...worker.rolldownOptions }).length > 0;
}

/** Whether a worker can load files that are built with the page's settings. It has no import map and no DOM. */
export function suitsWorkers(environment: Target): boolean {
  const { build } = environment.config;
  const { plugins } = environment.getTopLevelConfig();
  // What such a hook does to the chunks is known only when it is too late to build the workers apart.
  if (plugins.some(({ name, outputOptions }) => outputOptions && !/^(arkstage$|vite:)/.test(name))) return false;
  const { external, output = [] } = build.rolldownOptions;
  return !external && !build.chunkImportMap && [output].flat().every(isPlain);
}

function isPlain(output: Rolldown.OutputOptions): boolean {
  // It makes every module wait for its importer's call, and as a worker's script the runtime has no importer.
  if (output.strictExecutionOrder) return false;
  return /^(es|esm|module)$/.test(output.format ?? 'es') && !choosesChunks(output) && !setsAny(output, CODE_OPTIONS);
}

export function choosesChunks(output: Rolldown.OutputOptions): boolean {
  return setsAny(output, CHUNK_OPTIONS);
}

function setsAny(output: Rolldown.OutputOptions, names: string[]): boolean {
  return names.some((name) => Reflect.get(output, name) !== undefined);
}
