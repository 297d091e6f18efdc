/**
 * In a page's build, Vite wraps every `import()` in a helper that adds <link> elements to the document. A worker has no
 * document, so modules get one of two stand-ins for that helper.
 */

import type { Plugin } from 'vite';

const VITE_HELPER = '\0vite/preload-helper.js';
const DIRECT = '\0arkstage/direct-import.js';
const GUARDED = '\0arkstage/guarded-preload.js';

const DEFINITION = 'export const __vitePreload =';
const REPLACEMENTS: Record<string, string> = {
  [DIRECT]: '(load) => load()',
  [GUARDED]: "(load, ...rest) => typeof document === 'undefined' ? load() : preloadInPage(load, ...rest)",
};

/**
 * The app's modules may run in a page or a worker, so theirs checks which. arkstage's own never preload: Vite's helper
 * would end up in the runtime's file, which every page with an `import()` would then have to load.
 */
export function workerSafePreloads(isArkstages: (id: string) => boolean): Plugin {
  return {
    name: 'arkstage:preloads',

    resolveId: {
      filter: { id: /vite\/preload-helper\.js$/ },
      handler(source, importer = '') {
        if (source !== VITE_HELPER) return undefined;
        return isArkstages(importer) ? DIRECT : GUARDED;
      },
    },

    // A stand-in is a copy of Vite's module with one function replaced, since its other exports vary with the version.
    load: {
      filter: { id: /arkstage\/(direct-import|guarded-preload)\.js$/ },
      async handler(id) {
        const { code } = await this.load({ id: VITE_HELPER });
        if (!code?.includes(DEFINITION)) {
          this.error(
            "arkstage does not know this version of Vite's helper for import(). Update arkstage, or add " +
              "worker: { plugins: () => [] } to Vite's config, so that each worker is built apart from the page.",
          );
        }
        return `${code.replace(DEFINITION, 'const preloadInPage =')}\n${DEFINITION} ${REPLACEMENTS[id]};`;
      },
    },
  };
}
