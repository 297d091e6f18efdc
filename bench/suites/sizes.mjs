// What the smallest app makes a browser load, as Vite builds it with the plugin.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { arkstage } from 'arkstage/vite';
import { build } from 'vite';
import { figure, printHeading, printRow, verdict } from '../report.mjs';

const PARTS = [
  { name: 'An ability without pages', entry: /arkstage-entry/, target: 20 },
  { name: 'The page', entry: /\/index-/, target: 25 },
  { name: 'The hub', entry: /\/hub-/, target: 12 },
];

/** An entry, and all that it imports other than what is loaded only for a window or an inspector. */
function filesFrom(entry, sources) {
  const files = new Set([...sources.keys()].filter((name) => entry.test(name)));
  if (!files.size) throw new Error(`The build has no file that matches ${entry}.`);
  for (const file of files) {
    for (const [, name] of sources.get(file).matchAll(/(?:from|import\(?)["`]\.\/([^"`]+)/g)) {
      if (!/^(window-view|read-notes)-/.test(name)) files.add(`assets/${name}`);
    }
  }
  return [...files];
}

export default async function sizes() {
  const root = fileURLToPath(new URL('../sizes', import.meta.url));
  const { output } = await build({ root, plugins: [arkstage()], build: { write: false }, logLevel: 'error' });
  const sources = new Map(output.map(({ fileName, code, source }) => [fileName, `${code ?? Buffer.from(source)}`]));
  printHeading('Gzipped', ['Part', 'Size', 'Target']);
  for (const { name, entry, target } of PARTS) {
    const kB = filesFrom(entry, sources).reduce((sum, file) => sum + gzipSync(sources.get(file)).length / 1000, 0);
    printRow([name, `${figure(kB)} kB`, `At most ${target}: ${verdict(kB <= target)}`]);
  }
}
