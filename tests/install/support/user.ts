/** What a user does: follows a page of the docs, installs, and opens the result. */

import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { Browser, serve } from '../../browser/support/browser.ts';
import { blocksOf, read } from '../../docs/support/markdown.ts';
import { folderWith } from '../../support/folder.ts';
import { sh } from './shell.ts';
import { PINNED } from './versions.ts';

export const manifest = JSON.parse(read('package.json'));

/**
 * What a section of the docs says to do. Its files are the code blocks whose first line is a comment that names one.
 * Its shell commands are the `setup` and, last, the one to `run`.
 */
export function instructions(page: string, heading: string) {
  const sections = read(page).split(/^## /m);
  const text = sections.find((section) => section.startsWith(`${heading}\n`));
  if (!text) throw new Error(`${page} has no section "${heading}".`);
  const files: Record<string, string> = {};
  const commands: string[] = [];
  for (const { language, code } of blocksOf(page).filter(({ code }) => text.includes(code))) {
    const [, name] = /^(?:\/\/|<!--) (\S+\.\w+)\s/.exec(code) ?? [];
    if (language === 'sh') commands.push(...code.trim().split('\n'));
    else if (name) files[name] = code;
    else throw new Error(`A code block in "${heading}" of ${page} names no file.`);
  }
  return { text, files, setup: commands.slice(0, -1), run: commands.at(-1) };
}

/** A new folder with these files, in which the commands have been run. */
export async function follow({ files, setup }, source: 'tarball' | 'git' = 'tarball') {
  const folder = folderWith(files);
  for (const command of setup) {
    const packages = /^npm install <source> (.+)/.exec(command)?.[1].split(' ') ?? [];
    expect(PINNED).toEqual(expect.arrayContaining(packages));
    await sh(command.replace('<source>', `"${inject('sources')[source]}"`), folder);
  }
  return folder;
}

/** A project of ES modules that has arkstage and these packages. */
export function projectOf(files: Record<string, string>, packages = '') {
  const setup = [`npm install <source> ${packages}`];
  return follow({ files: { 'package.json': '{ "type": "module" }', ...files }, setup });
}

/** A new profile, until the test ends. */
export function browserAt(url: string) {
  const browser = new Browser(url);
  onTestFinished(() => browser.dispose());
  return browser;
}

/** Serves the folder's build under the strictest policy that the docs promise. */
export async function serveStrictly(folder: string) {
  const server = await serve(join(folder, 'dist'), { 'content-security-policy': "default-src 'self'" });
  onTestFinished(() => void server.close());
  return server.url;
}

/** The examples have no icon, which the whole Chromium would log as an error. */
export function withIcon(page) {
  return page.route('**/favicon.ico', (route) => route.fulfill({ status: 204 }));
}
