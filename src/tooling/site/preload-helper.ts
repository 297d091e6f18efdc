/**
 * In a page's build, Vite wraps every `import()` in a helper that adds <link> elements to the document. A worker has no
 * document, so modules get one of two stand-ins for that helper.
 */

import type { Plugin } from 'vite';

const VITE_HELPER = '\0vite/preload-helper.js';
const DIRECT = '\0arkstage/direct-import.js';
const GUARDED = '\0arkstage/guarded-preload.js';

const CODE: Record<string, string> = {
  [DIRECT]: 'export const __vitePreload = (load) => load();',
  [GUARDED]: `import { __vitePreload as preload } from ${JSON.stringify(VITE_HELPER)};
export const __vitePreload = (load, ...rest) => typeof document === 'undefined' ? load() : preload(load, ...rest);`,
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
        if (source !== VITE_HELPER || importer === GUARDED) return undefined;
        return isArkstages(importer) ? DIRECT : GUARDED;
      },
    },

    load: { filter: { id: /arkstage\/(direct-import|guarded-preload)\.js$/ }, handler: (id) => CODE[id] },
  };
}
