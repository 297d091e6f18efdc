/** What the `transition` attribute asks for. The page plays it, and the worker times its callback. */

import { isObject } from '../../core/base/identity.ts';
import { TransitionType, Visibility } from '../enums.ts';
import { type AnimateParam, type FrameAnimation, type Timing, timingOf } from './timing.ts';

/** How a component looks when it is away. The older options of `transition` are one such part. */
export interface TransitionPart {
  opacity?: unknown;
  translate?: unknown;
  scale?: unknown;
  rotate?: unknown;
  /** A `TransitionEdge`. */
  move?: unknown;
  /** Whether it shrinks a little on the way. */
  dips?: boolean;
  animation?: AnimateParam;
}

export type TimedPart = [part: TransitionPart, timing: Timing];

const LOOKS = ['opacity', 'translate', 'scale', 'rotate', 'move'] as const;

const hasLook = (part: TransitionPart): boolean => LOOKS.some((name) => part[name] !== undefined);

export const isVisible = (visibility: unknown): boolean =>
  visibility !== Visibility.Hidden && visibility !== Visibility.None;

/** A part with no animation of its own takes that of the part before it, and the first that of the `animateTo`. */
export function timedParts(args: unknown[], isAppearing: boolean, around: FrameAnimation | undefined): TimedPart[] {
  let timing = around && ownTiming(around);
  return partsOf(args, isAppearing).flatMap((part): TimedPart[] => {
    if (part.animation) timing = timingOf(part.animation);
    if (!timing?.duration || !hasLook(part)) return [];
    // A component that left for ever would never be gone.
    return [[part, isAppearing || Number.isFinite(timing.iterations) ? timing : { ...timing, iterations: 1 }]];
  });
}

function ownTiming({ timing, span }: FrameAnimation): Timing {
  const { delay, duration } = timing;
  if (!span) return timing;
  return { ...timing, iterations: 1, delay: delay + span[0] * duration, duration: (span[1] - span[0]) * duration };
}

function partsOf(args: unknown[], isAppearing: boolean): TransitionPart[] {
  const { appear, disappear } = Object(args[0]);
  if (Array.isArray(appear)) return isAppearing ? appear : disappear;
  const opposite = isAppearing ? TransitionType.Delete : TransitionType.Insert;
  const given = args.findLast((each) => isObject(each) && Object(each).type !== opposite) as TransitionPart | undefined;
  if (!given) return [];
  return [hasLook(given) ? given : { opacity: 0 }];
}
