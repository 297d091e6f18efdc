import { vi } from 'vitest';
import { Observable } from '../../src/core/observe/observable.ts';
import { ANYTHING } from '../../src/core/observe/signal-names.ts';

export const rowsOf = (count: number) => Array.from({ length: count }, (_, id) => ({ id, tags: [] }));

/** How many times `work` reads an observed object as a whole. */
export function countReads(work: () => unknown) {
  const track = vi.spyOn(Observable.prototype, 'track');
  work();
  const { length } = track.mock.calls.filter(([signal]) => signal === ANYTHING);
  track.mockRestore();
  return length;
}
