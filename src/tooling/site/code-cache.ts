/**
 * Lets workers take the runtime from Chromium's code cache. Compiling it anew is about half of a worker's start. In a
 * worker that cache serves only modules that `import()` loads, which is also why abilities start on `ability-boot.ts`.
 */

import type { Plugin } from 'vite';
import { HUB_ENTRY_SUFFIX } from './hub-modules.ts';

/** Has all of a file compiled at once. Without it, the cache lacks every function that loading the file did not call. */
export const COMPILE_HINT = '//# allFunctionsCalledOnLoad';

const IMPORT_OF_SERVE_HUB = /^import \{ (?:([\w$]+) as )?serveHub \} from ("[^"]+");$/m;

export function codeCache(): Plugin {
  return {
    name: 'arkstage:code-cache',

    // An `import()` in the hub's source would have the bundler add files and helpers, so it is put in afterwards.
    renderChunk(code, { facadeModuleId }) {
      const found = facadeModuleId?.endsWith(HUB_ENTRY_SUFFIX) && IMPORT_OF_SERVE_HUB.exec(code);
      return found ? { code: hubScript(found[2], found[1] ?? 'serveHub'), map: { mappings: '' } } : undefined;
    },

    // The hint counts only before any code, and Vite may add a line above it. Neither line is in the source map.
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        for (const chunk of Object.values(bundle)) {
          if (chunk.type !== 'chunk') continue;
          const [first, second] = chunk.code.split('\n', 2);
          if (second === COMPILE_HINT)
            chunk.code = `${second}\n${first}${chunk.code.slice(first.length + second.length + 1)}`;
        }
      },
    },
  };
}

/**
 * Pages call while the runtime is still loading, so their events are kept and dispatched again. A hub that cannot load
 * closes, or every tab would go on being connected to it.
 */
function hubScript(runtimeFile: string, exportName: string): string {
  return `const type = 'onconnect' in self ? 'connect' : 'message';
const early = [];
const keep = (event) => early.push(event);
addEventListener(type, keep);
import(${runtimeFile}).then((runtime) => {
  removeEventListener(type, keep);
  runtime.${exportName}();
  for (const event of early) dispatchEvent(event);
}).catch((error) => {
  reportError(error);
  close();
});`;
}
