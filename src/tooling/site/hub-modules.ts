/** The modules that the plugin makes up for the hub of a site. */

import type { Plugin } from 'vite';

const DEFAULT_HUB = 'arkstage/internal/default-hub';
/** Added to the path of the package's `default-hub.js`, so that these modules import from the same package. */
const STARTER_SUFFIX = '.arkstage-starter.js';
export const HUB_ENTRY_SUFFIX = '.arkstage-hub.js';

/**
 * Replaces `host/default-hub.ts` with a module that also works if the site's files are on another origin. The hub is
 * the package's one file, or with `sharesRuntime` an entry that imports the runtime which the page has loaded.
 */
export function hubModules(sharesRuntime: boolean): Plugin {
  return {
    name: 'arkstage:hub',

    resolveId: {
      filter: { id: /^arkstage\/internal\/default-hub$|\.arkstage-hub\.js(\?|$)/ },
      async handler(source, importer) {
        if (source !== DEFAULT_HUB) return source;
        const found = await this.resolve(source, importer);
        return found && found.id + STARTER_SUFFIX;
      },
    },

    load: {
      filter: { id: /\.arkstage-(starter|hub)\.js$/ },
      handler(id) {
        if (id.endsWith(HUB_ENTRY_SUFFIX)) return `import { serveHub } from './serve-hub.js';\nserveHub();`;
        const entry = sharesRuntime ? id.replace(STARTER_SUFFIX, HUB_ENTRY_SUFFIX) : '../hub.js';
        return [
          `import url from ${JSON.stringify(`${entry}?worker&url`)};`,
          `import { startSharedWorker, startWorker } from './start-worker.js';`,
          'export const startSharedHub = (name) => startSharedWorker(url, name);',
          'export const startOwnHub = (name) => startWorker(url, name);',
        ].join('\n');
      },
    },
  };
}
