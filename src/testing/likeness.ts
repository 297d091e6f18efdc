/** When a replay counts as the same failure. */

import { messageOf } from '../core/errors.ts';

/** The first frame that belongs to neither Node nor a package. Many assertions have the same words. */
export function siteOf(error: unknown): string | undefined {
  const frames = error instanceof Error ? (error.stack?.match(/^ +at .*/gm) ?? []) : [];
  return frames.find((frame) => !/at async |node_modules|node:|<anonymous>\)?$/.test(frame));
}

/** With fewer disturbances a count may be off by another amount, and ids may be random. */
export function gistOf(error: unknown): string {
  return messageOf(error)
    .split('\n', 1)[0]
    .replace(/[\da-f-]{8,}|[+-]?\d+/gi, '0');
}
