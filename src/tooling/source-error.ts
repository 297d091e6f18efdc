import { relative } from 'node:path';

/** Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** A fault in one of the user's files. Its message starts with the place, in the form that editors link to. */
export class SourceError extends Error {
  override name = 'SourceError';

  constructor(place: Place, cause: string) {
    super(at(place, cause));
  }
}

export function at({ file, line, column }: Place, cause: string): string {
  const nearby = relative('.', file);
  return `${[nearby.startsWith('..') ? file : nearby, line, column].filter(Boolean).join(':')}: ${cause}`;
}
