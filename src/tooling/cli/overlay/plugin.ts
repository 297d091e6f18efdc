import type { Plugin } from 'vite';
import type { Faults } from './faults.ts';

const SCRIPT = '/@arkstage/overlay.js';
const EVENT = 'arkstage:faults';
const EDITION = 'arkstage:edition';

/** The page asks, since a fault may be found, or a file saved, before it listens. It says which edition it has. */
const CODE = `import { showFaults } from 'arkstage/internal/overlay';
import.meta.hot.on('${EVENT}', showFaults);
import.meta.hot.send('${EVENT}', Number(document.querySelector('meta[name="${EDITION}"]').content));
`;

/** Shows the faults over the page, in place of Vite's overlay. Its script runs even if the app's cannot. */
export function overlay(faults: Faults): Plugin {
  return {
    name: 'arkstage:overlay',
    enforce: 'pre',
    // Vite would print each fault again, once the browser's console has it.
    config: () => ({ server: { hmr: { overlay: false }, forwardConsole: false } }),
    configureServer({ environments: { client } }) {
      faults.onChange = () => client.hot.send(EVENT, faults.all);
      client.hot.on(EVENT, (edition, page) => {
        if (edition === faults.edition) page.send(EVENT, faults.all);
        else page.send({ type: 'full-reload' });
      });
    },
    transformIndexHtml: () => [
      { tag: 'meta', attrs: { name: EDITION, content: `${faults.edition}` } },
      { tag: 'script', attrs: { type: 'module', src: SCRIPT } },
    ],
    resolveId: (source) => (source === SCRIPT ? source : undefined),
    load: (id) => (id === SCRIPT ? CODE : undefined),
  };
}
