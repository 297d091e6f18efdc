/** What a failure is known by, so that a replay's can be told to be the same. */

import { messageOf } from '../core/base/errors.ts';

/** A runner that has its own realm throws errors which are no instances of this one's Error. */
export function textOf(error: unknown): string {
  const { message } = Object(error);
  return typeof message === 'string' && message ? message : messageOf(error);
}

/** The first frame that belongs to neither Node nor a package. Many assertions have the same words. */
export function siteOf(error: unknown): string | undefined {
  const frames = String(Object(error).stack).match(/^ +at .*/gm) ?? [];
  return frames.find((frame) => !/at async |node_modules|node:|<anonymous>\)?$/.test(frame));
}

/** With fewer disturbances a count may be off by another amount, and ids may be random. */
export function gistOf(error: unknown): string {
  return textOf(error)
    .split('\n', 1)[0]
    .replace(/[\da-f-]{8,}|[+-]?\d+/gi, '0');
}
