/**
 * Puts arkstage's runtime in two files, and keeps them small. Every context and the hub load the first. The second has
 * what only a page or the hub runs, which would otherwise add a tenth to each ability's start. ArkTS pages add a
 * third, for their workers.
 */

import { basename } from 'node:path';
import MagicString from 'magic-string';
import type { Plugin, Rolldown } from 'vite';
import { isMadeUp } from '../ability-modules.ts';
import { packagedVocabulary } from '../vocabulary.ts';
import { COMPILE_HINT } from './code-cache.ts';
import { dropExportAliases } from './plain-exports.ts';
import type { RuntimeModules } from './runtime-modules.ts';
import { choosesChunks } from './settings.ts';

const NAME = 'arkstage';
const HOST_NAME = 'arkstage.host';
const PAGES_NAME = 'arkstage.pages';
const WINDOW_FOLDER = '/internal/window/';

/** Rolldown adds this to every chunk, used or not. The helper gives a renamed function its own name back. */
const IMPORT_OF_NAME_HELPER = /^import \{ [\w$]+ as __name \} from "[^"]+";$/m;
/** Vite would put a list of files to preload here, which the runtime never uses: see `preload-helper.ts`. */
const PRELOAD_LIST = /, __VITE_PRELOAD__\w*(, import\.meta\.url)?(?=\))/g;
const HELPERS_FILE = /rolldown-runtime[^/]*$/;
/**
 * Vite minifies last, and keeps whatever name a function has by then. If functions had taken the one-letter names, it
 * could not give those to parameters and locals, which are far more frequent: the runtime would weigh 1 kB more.
 */
const ONE_LETTER_NAMES = [...'abcdefghijklmnopqrstuvwxyz'];

/** Vite has made a `var` of each top-level `const`, and a minifier inlines only the latter. */
const CONSTANT = /^var (?=[A-Z][A-Z_\d$]+ = \d)/gm;
/** An app can see the names of these classes, as when it logs an instance. */
const VISIBLE_CLASSES = [
  'AbilityStage',
  'AppStorage',
  'AppStorageV2',
  'BusinessError',
  'Environment',
  'LocalStorage',
  'PersistenceV2',
  'PersistentStorage',
  'UIAbility',
  'UIUtils',
];

export function runtimeChunk(runtime: RuntimeModules): Plugin[] {
  const isRuntime = ({ name, moduleIds }: Pick<Rolldown.RenderedChunk, 'name' | 'moduleIds'>): boolean =>
    [NAME, HOST_NAME].includes(name) && moduleIds.every((id) => runtime.has(id));

  const isForUi = ({ name, moduleIds }: Pick<Rolldown.RenderedChunk, 'name' | 'moduleIds'>): boolean =>
    name === PAGES_NAME ||
    moduleIds.every((id) => isMadeUp(id) || (runtime.isInPackage(id) && id.includes(WINDOW_FOLDER)));
  const isOurs = (chunk: Pick<Rolldown.RenderedChunk, 'name' | 'moduleIds'>): boolean =>
    isRuntime(chunk) || (chunk.moduleIds.length > 0 && isForUi(chunk));

  const group: Plugin = {
    name: 'arkstage:runtime-chunk',

    outputOptions: {
      order: 'post',
      handler(options) {
        if (choosesChunks(options)) return undefined;
        // More files would compress worse, and each file that a worker fetches delays its start.
        const groups = [
          { name: NAME, test: (id: string) => runtime.isForAbilities(id) },
          { name: HOST_NAME, test: (id: string) => runtime.has(id) },
          { name: PAGES_NAME, test: (id: string) => runtime.isForPages(id) },
        ];
        return { ...options, codeSplitting: { groups }, postBanner: (chunk) => (isRuntime(chunk) ? COMPILE_HINT : '') };
      },
    },

    // Spares a worker the fetch of the helper's file, wherever no name of the app's depends on it.
    renderChunk(code, chunk) {
      const found = IMPORT_OF_NAME_HELPER.exec(code);
      const isCalled = code.includes('__name(');
      if (!found || (isCalled && !isOurs(chunk))) return undefined;
      const replacement = isCalled ? 'function __name(target) { return target; }' : '';
      const edited = new MagicString(code).overwrite(found.index, found.index + found[0].length, replacement);
      const { sourcemap } = this.environment.config.build;
      return { code: edited.toString(), map: sourcemap ? edited.generateMap({ hires: 'boundary' }).toString() : null };
    },

    // Vite preloads all that a chunk lists as imports, so the helper's file is taken off the list once it is unused.
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== 'chunk') continue;
        const isDropped = (file: string): boolean => HELPERS_FILE.test(file) && !chunk.code.includes(basename(file));
        chunk.imports = chunk.imports.filter((file) => !isDropped(file));
      }
    },
  };

  const shortNames: Plugin = {
    name: 'arkstage:runtime-names',

    // The app's functions and classes keep their names. The runtime's need none, and would weigh 3 kB gzipped.
    async renderChunk(code, chunk) {
      if (!this.environment.config.build.minify || !isOurs(chunk)) return undefined;
      // Spaces keep the columns of the source map.
      const source = code.replace(CONSTANT, 'const ').replace(PRELOAD_LIST, (list) => ' '.repeat(list.length));
      return minified(chunk.fileName, source, ONE_LETTER_NAMES, this);
    },

    // Nothing renames after this, so the names can now be dealt out by frequency. A source map would no longer fit.
    async generateBundle(_, bundle) {
      const { minify, sourcemap } = this.environment.config.build;
      for (const chunk of minify && !sourcemap ? Object.values(bundle) : []) {
        if (chunk.type !== 'chunk' || !isOurs(chunk)) continue;
        const { code } = await minified(chunk.fileName, chunk.code, [], this);
        chunk.code = isRuntime(chunk) ? `${COMPILE_HINT}\n${code}` : code;
        if (chunk.name === NAME) dropExportAliases(chunk, bundle, (code) => this.parse(code));
      }
    },
  };

  return [group, shortNames];
}

/** No function or class keeps its name, except those that an app can see. `reserved` names are not given out. */
async function minified(
  file: string,
  code: string,
  reserved: string[],
  context: Rolldown.PluginContext,
): Promise<{ code: string; map: Rolldown.SourceMapInput | undefined }> {
  const { sourcemap, target } = context.environment.config.build;
  const keepNames = { class: false, function: false };
  const compress = { keepNames, target: target || undefined };
  const mangle = { toplevel: true, keepNames, reserved: [...reserved, ...VISIBLE_CLASSES, ...arktsClasses()] };
  const options = { module: true, compress, mangle, sourcemap: !!sourcemap };
  const result = await (await import('vite')).minify(file, code, options);
  if (result.errors.length) context.error(result.errors[0].message);
  return { code: result.code, map: result.map };
}

/** ArkTS sees these too, and `AppStorageV2.connect` takes a class's name for its key. */
function arktsClasses(): string[] {
  const { globals, kits } = packagedVocabulary();
  return [...globals, ...Object.values(kits).flat()].filter((name) => /^[A-Z]/.test(name));
}
