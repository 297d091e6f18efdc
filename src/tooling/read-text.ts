import { readFileSync } from 'node:fs';

/** The text of one of the user's files, without a byte-order mark. */
export function readText(file: string): string {
  return new TextDecoder().decode(readFileSync(file));
}
