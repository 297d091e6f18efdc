import type MagicString from 'magic-string';
import { headlineOf, placeAt, SourceError } from '../source-error.ts';

interface StrippingError {
  /** The places are in the edited text. Lines count from 1, and columns from 0. */
  errors?: { message: string; loc?: { line: number; column: number } }[];
}

/** The fault that Vite has found while it stripped the types, at its place in the user's text. */
export function strippingFault(error: unknown, file: string, edits: MagicString): SourceError | undefined {
  const [first] = (error as StrippingError).errors ?? [];
  if (!first) return undefined;
  const { message, loc } = first;
  if (!loc) return new SourceError({ file }, headlineOf(message));
  const segments = edits.generateDecodedMap({ hires: true }).mappings[loc.line - 1] ?? [];
  const [, , line = loc.line - 1, column = 0] = segments.findLast(([start]) => start <= loc.column) ?? [];
  const lineStart = edits.original.split('\n', line).reduce((sum, each) => sum + each.length + 1, 0);
  return new SourceError(placeAt(file, edits.original, lineStart + column), headlineOf(message));
}
