import { serialize } from 'node:v8';

/** A field that makes its record large, while all else in the record stays small enough to follow. */
export const BALLAST = '-'.repeat(70_000);

/** As IndexedDB would store it. */
export const bytesOf = (data: unknown) => serialize(data).length;

/** Each takes about 300 bytes. */
export const mails = (count: number, from = 0) =>
  Array.from({ length: count }, (_, n) => ({
    id: from + n,
    read: false,
    tags: [],
    body: `${from + n}`.padEnd(200, '.'),
  }));
