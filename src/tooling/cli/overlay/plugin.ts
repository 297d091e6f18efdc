import type { Plugin } from 'vite';
import type { Faults } from './faults.ts';

const SCRIPT = '/@arkstage/overlay.js';
const EVENT = 'arkstage:faults';

/** The page asks, since a fault may be found before it listens. */
const CODE = `import { showFaults } from 'arkstage/internal/overlay';
import.meta.hot.on('${EVENT}', showFaults);
import.meta.hot.send('${EVENT}');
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
      client.hot.on(EVENT, (_, page) => page.send(EVENT, faults.all));
    },
    transformIndexHtml: () => [{ tag: 'script', attrs: { type: 'module', src: SCRIPT } }],
    resolveId: (source) => (source === SCRIPT ? source : undefined),
    load: (id) => (id === SCRIPT ? CODE : undefined),
  };
}
