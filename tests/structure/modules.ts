/** Reads the project's own TypeScript. */

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { parseSync } from 'rolldown/utils';

/** A file's statements, and its text with the comments blanked. */
export function parse(file: string, source = readFileSync(file, 'utf8')) {
  const { program, comments } = parseSync(file, source);
  const blank = (text, { start, end }) => text.slice(0, start) + ' '.repeat(end - start) + text.slice(end);
  return { statements: program.body, text: comments.reduce(blank, source) };
}

/** A path from the checkout, or the name of a package. */
export const resolveImport = (importer: string, specifier: string) =>
  specifier.startsWith('.') ? posix.join(posix.dirname(importer), specifier) : specifier;
