import type { Coverage } from '../../animation/attributes.ts';
import { endOf, type FrameAnimation, timingOf } from '../../animation/timing.ts';
import { list } from '../values.ts';

/** How an attribute animates. `coverages` are the arguments of `animation`, which come before the `animateTo`. */
export function animationOf(
  coverages: unknown,
  attribute: string,
  around?: FrameAnimation,
): FrameAnimation | undefined {
  const { param } = (list(coverages) as Coverage[]).find((each) => list(each?.covers).includes(attribute)) ?? {};
  if (!param) return around;
  const timing = timingOf(param);
  return endOf(timing) > 0 ? { timing, serial: 0 } : undefined;
}
