// Takes from Phosphor the icons that stand in for the system's, so that an app need not install the whole set.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const ASSETS = 'node_modules/@phosphor-icons/core/assets';

/** Writes what is inside each icon's `<svg>`, by its name. */
export async function extractIcons(file) {
  const { output } = await build({ input: 'src/tooling/icons/names.ts', write: false });
  const { wantedIcons } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
  const drawings = wantedIcons().flatMap((name) => {
    const path = `${ASSETS}/${name.endsWith('-fill') ? 'fill' : 'regular'}/${name}.svg`;
    return existsSync(path) ? [[name, readFileSync(path, 'utf8').replace(/<\/?svg[^>]*>/g, '')]] : [];
  });
  writeFileSync(file, JSON.stringify(Object.fromEntries(drawings)));
}
