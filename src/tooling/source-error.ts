import { relative, resolve } from 'node:path';
import { realPath } from './files.ts';

/** Lines and columns count from 1. */
export interface SourcePlace {
  file: string;
  line?: number;
  column?: number;
}

/** A fault in one of the user's files. Its message starts with the place, in the form that editors link to. */
export class SourceError extends Error {
  override name = 'SourceError';

  constructor(place: SourcePlace, cause: string) {
    super(withPlace(place, cause));
  }
}

export function withPlace({ file, line, column }: SourcePlace, cause: string): string {
  // The command reaches a project through a link, which would mean nothing to the user.
  const real = realPath(resolve(file));
  const nearby = relative('.', real) || '.';
  return `${[nearby.startsWith('..') ? real : nearby, line, column].filter(Boolean).join(':')}: ${cause}`;
}
