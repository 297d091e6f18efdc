/** Reads the project's Markdown files. Paths are from the checkout's root. */

import { readdirSync, readFileSync } from 'node:fs';

export interface Block {
  page: string;
  /** That of the opening fence. */
  line: number;
  language: string;
  code: string;
}

const FENCED = /^( *)(`{3,}|~{3,})(.*)\n([\s\S]*?)^ *\2[`~]* *$/gm;

export const read = (path: string) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

function markdownIn(folder: string): string[] {
  return readdirSync(folder || '.', { withFileTypes: true }).flatMap((entry) => {
    if (/^(\.|node_modules$|dist$)/.test(entry.name)) return [];
    if (entry.isDirectory()) return markdownIn(`${folder}${entry.name}/`);
    return entry.name.endsWith('.md') ? [folder + entry.name] : [];
  });
}

export const PAGES = markdownIn('');

/** The page without its code blocks. */
export function proseOf(page: string): string {
  const prose = read(page).replace(FENCED, '');
  if (/^[ >]*(```|~~~)/m.test(prose)) throw new Error(`${page} has a code block that is not closed, or is quoted.`);
  return prose;
}

export function blocksOf(page: string): Block[] {
  const text = read(page);
  return Array.from(text.matchAll(FENCED), ({ 1: indent, 3: language, 4: code, index }) => ({
    page,
    line: text.slice(0, index).split('\n').length,
    language: language.trim(),
    code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

/** Their blocks need packages that the checkout lacks, so tests/install runs them, in projects of their own. */
const RUN_WHEN_INSTALLED = ['README.md', 'docs/bundlers.md'];

export const BLOCKS = PAGES.filter((page) => !RUN_WHEN_INSTALLED.includes(page)).flatMap(blocksOf);

export const blocksIn = (...languages: string[]) => BLOCKS.filter(({ language }) => languages.includes(language));

/** The page's one block that has this text. */
export function blockWith(page: string, text: string): Block {
  const found = blocksOf(page).filter(({ code }) => code.includes(text));
  if (found.length !== 1) throw new Error(`${page} has ${found.length} blocks with "${text}", and should have one.`);
  return found[0];
}
