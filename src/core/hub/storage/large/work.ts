import type { Clock } from '../../../base/platform.ts';
import { pause } from '../../../base/waiting.ts';
import { sizeOf } from '../../../graph/wire.ts';

/** A long computation that can be interrupted. It yields about how many bytes it has gone through since it last did. */
export type Work<T> = Generator<number, T>;

/** About 2 ms of work. */
const SLICE_BYTES = 200_000;

export function atOnce<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Lets the hub order other changes between the slices. */
export async function inSlices<T>(work: Work<T>, clock: Clock): Promise<T> {
  for (let bytes = 0; ; ) {
    const step = work.next();
    if (step.done) return step.value;
    bytes += step.value;
    if (bytes < SLICE_BYTES) continue;
    bytes = 0;
    await pause(clock, 0);
  }
}

/** Cuts a list into runs of about that many bytes. */
export function runsOf<T>(items: T[], bytes: number): T[][] {
  const runs: T[][] = [];
  let room = 0;
  for (const item of items) {
    if (room <= 0) {
      runs.push([]);
      room = bytes;
    }
    runs[runs.length - 1].push(item);
    room -= sizeOf(item);
  }
  return runs;
}
