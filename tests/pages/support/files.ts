import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Writes the files to a folder that lasts until the test ends. */
export function folderWith(files: Record<string, string>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'arkstage-pages-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** A V1 page with these members, which draws `content` in a Column. */
export const pageV1 = (members: string, content: string) =>
  `@Entry @Component struct Index { ${members}\n build() { Column() { ${content} } } }`;

export const pageV2 = (members: string, content: string) =>
  pageV1(members, content).replace('@Component', '@ComponentV2');
