import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { arkstage, INDEX, MAIN, PAGES, page, SMALLEST } from './projects.ts';

/**
 * Builds a site in `folder` with a page for each of `sources`, and returns its path. The first page has a button for
 * each, under its name, that makes it the router's only page.
 */
export function buildPages(
  folder: string,
  sources: Record<string, string>,
  otherFiles: Record<string, string | Buffer>,
) {
  const names = Object.keys(sources);
  const links = names.map((name) => `Button('${name}').onClick(() => router.replaceUrl({ url: 'pages/${name}' }))`);
  const files = {
    ...SMALLEST,
    ...otherFiles,
    ...Object.fromEntries(names.map((name) => [`${MAIN}/ets/pages/${name}.ets`, sources[name]])),
    [INDEX]: page(links.join('\n'), "import { router } from '@kit.ArkUI'"),
    [PAGES]: JSON.stringify({ src: ['Index', ...names].map((name) => `pages/${name}`) }),
  };
  const [project, site] = [join(folder, 'app'), join(folder, 'site')];
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  }
  expect(arkstage(['build', project, '--out', site])).toMatchObject({ status: 0, stderr: '' });
  return site;
}
