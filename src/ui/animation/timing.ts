/** Turns ArkUI's options of an animation into those of the Web Animations API. Both the worker and the page use it. */

import { PlayMode } from '../enums.ts';
import { easingOf } from './easing.ts';

const DEFAULT_MS = 1000;

export interface AnimateParam {
  duration?: number;
  tempo?: number;
  curve?: unknown;
  delay?: number;
  iterations?: number;
  playMode?: string;
  onFinish?(): void;
}

export interface Timing {
  duration: number;
  delay: number;
  iterations: number;
  direction: (typeof PlayMode)[keyof typeof PlayMode];
  easing: string;
}

const finite = (value: unknown, fallback: number): number => (Number.isFinite(value) ? (value as number) : fallback);

export function timingOf(given: unknown): Timing {
  const param: AnimateParam = Object(given);
  const curve = easingOf(param.curve);
  const [tempo, count] = [finite(param.tempo, 1), Math.trunc(finite(param.iterations, 1))];
  const duration = curve.duration ?? Math.max(Math.trunc(finite(param.duration, DEFAULT_MS)), 0);
  const plays = duration > 0 && tempo !== 0 && count !== 0;
  return {
    duration: plays ? duration / (tempo > 0 ? tempo : 1) : 0,
    delay: Math.trunc(finite(param.delay, 0)),
    iterations: plays && count === -1 ? Number.POSITIVE_INFINITY : Math.max(count, 1),
    direction: Object.values(PlayMode).find((mode) => mode === param.playMode) ?? PlayMode.Normal,
    easing: curve.css,
  };
}

/** How many ms after its start it is over. */
export function endOf({ delay, duration, iterations }: Timing): number {
  return Math.max(delay + duration * iterations, 0);
}

/** How the changes of one frame are animated, because the closure of an `animateTo` or of a keyframe has made them. */
export interface FrameAnimation {
  timing: Timing;
  /** The same for all frames of one call. */
  serial: number;
  /** For a keyframe: the fractions of the duration between which its changes happen. */
  span?: [start: number, end: number];
  /** For an endless one: who is to be sent the event `stopped` when nothing of it runs any more. */
  listener?: number;
}
