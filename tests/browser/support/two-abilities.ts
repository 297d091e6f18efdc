import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { CHECKOUT } from '../../support/projects.ts';
import { serve } from './browser.ts';
import { node } from './installed.ts';

/** The README's app with two kinds of ability. Its title shows how often each has been called. */
export function twoAbilities() {
  const root = mkdtempSync(join(inject('appFolder'), 'two-'));
  cpSync(join(CHECKOUT, 'bench/sizes'), root, { recursive: true });
  const edit = (file: string, change: (text: string) => string) =>
    writeFileSync(join(root, file), change(readFileSync(join(root, file), 'utf8')));
  edit('index.html', (html) => html.replace('<title>', '<link rel="icon" href="./icon.svg"><title>'));
  writeFileSync(join(root, 'icon.svg'), '<svg xmlns="http://www.w3.org/2000/svg"/>');

  function build(base = './', settings = '') {
    const config = `import { arkstage } from 'arkstage/vite';
      export default { base: '${base}', plugins: [arkstage()], build: { assetsInlineLimit: 0 }, ${settings} };`;
    writeFileSync(join(root, 'vite.config.js'), config);
    node('node_modules/vite/bin/vite.js', 'build', root);
  }
  return { site: join(root, 'dist'), edit, build };
}

export async function serveUntilEnd(folder: string, headers = {}) {
  const server = await serve(folder, headers);
  onTestFinished(server.close);
  return server;
}

export async function openUntil(browser, title: string) {
  const tab = await browser.open();
  await expect.poll(async () => tab.errors[0] ?? (await tab.page.title())).toBe(title);
  return tab;
}
