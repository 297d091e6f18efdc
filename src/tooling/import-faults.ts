/** Faults in imports that are found after a file has been compiled, when their places are no longer known. */

import { readText } from './read-text.ts';
import { placeAt, SourceError } from './source-error.ts';

/** `file` imports a name from a module that does not export it. */
export function missingExport(file: string, name: string): SourceError {
  const pattern = name === 'default' ? /(?<=^\s*import\s+)[^\s{*'"]/m : inBraces(name);
  const what = name === 'default' ? 'has no default export' : `does not export ${name}`;
  return faultAt(file, pattern, `The imported module ${what}. Check the name, and that "export" stands before it.`);
}

export function missingModule(file: string, specifier: string): SourceError {
  return faultAtSpecifier(file, specifier, whyNotFound(specifier));
}

export function whyNotFound(specifier: string): string {
  const remedy = specifier.startsWith('.') ? 'Check its path and its case.' : 'Packages from ohpm are not supported.';
  return `The module '${specifier}' was not found. ${remedy}`;
}

export function faultAtSpecifier(file: string, specifier: string, reason: string): SourceError {
  return faultAt(file, new RegExp(`['"]${escaped(specifier)}['"]`), reason);
}

function faultAt(file: string, pattern: RegExp, reason: string): SourceError {
  const text = readText(file);
  const index = text.search(pattern);
  return new SourceError(index < 0 ? { file } : placeAt(file, text, index), reason);
}

function inBraces(name: string): RegExp {
  return new RegExp(`(?<=[{,]\\s*)${escaped(name)}(?![\\w$])(?=[^{}]*\\}\\s*from\\b)`);
}

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
