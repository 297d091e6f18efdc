// What the README's app makes a browser load when it has two kinds of ability, as Vite builds it with the plugin.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { arkstage } from 'arkstage/vite';
import { build } from 'vite';
import { figure, printHeading, printRow, verdict } from '../report.mjs';

/** Beside the page's own file, these are all that a browser fetches. The rest is fetched on demand. */
const FETCHED = /index|\/(arkstage|arkstage\.host|hub|One|Two)-|\/ability-[\w-]{8}\.js/;

const PARTS = [
  { name: 'The page, both abilities and the hub', has: (file) => FETCHED.test(file), target: 75 },
  { name: 'Of that, the runtime that all of them load', has: (file) => file.includes('/arkstage-') },
  { name: 'Of that, the runtime of the page and the hub', has: (file) => file.includes('/arkstage.host-') },
  { name: 'Of that, the second ability', has: (file) => file.includes('/Two-'), target: 4 },
];

export default async function sizes() {
  const root = fileURLToPath(new URL('../sizes', import.meta.url));
  const { output } = await build({ root, plugins: [arkstage()], build: { write: false }, logLevel: 'error' });
  printHeading('Gzipped', ['Part', 'Size', 'Target']);
  for (const { name, has, target } of PARTS) {
    const files = output.filter(({ fileName }) => has(fileName));
    if (!files.length) throw new Error(`The build has no file for "${name}".`);
    const kB = files.reduce((sum, { code, source }) => sum + gzipSync(code ?? source).length / 1000, 0);
    printRow([name, `${figure(kB)} kB`, target ? `At most ${target}: ${verdict(kB <= target)}` : '']);
  }
}
