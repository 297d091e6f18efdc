/** What a curve means. Every curve has a text, which is how it gets from the worker to the page. */

import { Curve } from '../enums.ts';
import { type Spring, springOfResponse, springOfStiffness } from './spring.ts';

export interface Easing {
  /** A CSS easing function. */
  css: string;
  /** The progress at a fraction of the time. */
  at(fraction: number): number;
  /** In ms. Only a spring that sets its own duration has one. */
  duration?: number;
}

const SAMPLES = 200;
const BISECTIONS = 30;

const CONTROL_POINTS: Record<string, number[]> = {
  ease: [0.25, 0.1, 0.25, 1],
  'ease-in': [0.42, 0, 1, 1],
  'ease-out': [0, 0, 0.58, 1],
  'ease-in-out': [0.42, 0, 0.58, 1],
  'fast-out-slow-in': [0.4, 0, 0.2, 1],
  'linear-out-slow-in': [0, 0, 0.2, 1],
  'fast-out-linear-in': [0.4, 0, 1, 1],
  'extreme-deceleration': [0, 0, 0, 1],
  sharp: [0.33, 0, 0.67, 1],
  rhythm: [0.7, 0, 0.2, 1],
  smooth: [0.4, 0, 0.4, 1],
  friction: [0.2, 0, 0.2, 1],
};

/** Sampling a spring is slow, and every row of a list asks for the same one. */
let latest: [text: unknown, fallback: string, easing: Easing] | undefined;

/** `curve` is a member of `Curve`, a text such as `steps(3, end)`, or an ICurve. Anything else means `fallback`. */
export function easingOf(curve: unknown, fallback: string = Curve.EaseInOut): Easing {
  const text = typeof curve === 'string' ? curve : Object(curve).curveText;
  if (!latest || latest[0] !== text || latest[1] !== fallback) latest = [text, fallback, parse(text, fallback)];
  return latest[2];
}

function parse(text: unknown, fallback: string): Easing {
  const [, name = '', inside] = /^\s*([a-z-]+)\s*(?:\((.*)\))?\s*$/.exec(String(text).toLowerCase()) ?? [];
  const words = inside?.split(',').map((word) => word.trim()) ?? [];
  const numbers = words.map((word) => (word && Number.isFinite(Number(word)) ? Number(word) : undefined));
  const [first, second] = numbers;
  if (Object.hasOwn(CONTROL_POINTS, name)) return bezier(CONTROL_POINTS[name]);
  switch (name) {
    case 'linear':
      return polyline(numbers.length > 1 ? numbers.map((each) => each ?? 0) : [0, 1]);
    case 'cubic-bezier':
      return bezier(numbers);
    case 'steps':
      return staircase(Math.max(Math.trunc(first ?? 1), 1), words[1] !== 'start');
    case 'spring':
      return { ...ofSpring(springOfStiffness(numbers)), duration: undefined };
    case 'interpolating-spring':
      return ofSpring(springOfStiffness(numbers));
    case 'spring-motion':
      return ofSpring(springOfResponse(first, second, [0.55, 0.825]));
    case 'responsive-spring-motion':
      return ofSpring(springOfResponse(first, second, [0.15, 0.86]));
    default:
      return easingOf(fallback);
  }
}

/** CSS has no function for any other curve than a Bézier or steps, so it gets a line through many points. */
export function sampled(at: (fraction: number) => number): string {
  const points = Array.from({ length: SAMPLES + 1 }, (_, index) => Number(at(index / SAMPLES).toFixed(4)));
  return `linear(${points.join(', ')})`;
}

export function withinUnit(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

function ofSpring({ seconds, positionAt }: Spring): Easing {
  const at = (fraction: number): number => (fraction < 1 ? positionAt(fraction * seconds) : 1);
  return { css: sampled(at), at, duration: Math.round(seconds * 1000) };
}

function polyline(points: number[]): Easing {
  const isStraight = points.join() === '0,1';
  return {
    css: isStraight ? 'linear' : `linear(${points.join(', ')})`,
    at(fraction) {
      const place = fraction * (points.length - 1);
      const index = Math.min(Math.floor(place), points.length - 2);
      return points[index] + (points[index + 1] - points[index]) * (place - index);
    },
  };
}

function staircase(count: number, risesAtEnd: boolean): Easing {
  return {
    css: `steps(${count}, ${risesAtEnd ? 'end' : 'start'})`,
    at: (fraction) => Math.min((Math.floor(fraction * count) + (risesAtEnd ? 0 : 1)) / count, 1),
  };
}

function bezier([left = 0, y1 = 0, right = 1, y2 = 1]: (number | undefined)[]): Easing {
  const [x1, x2] = [withinUnit(left), withinUnit(right)];
  const along = (t: number, a: number, b: number): number => 3 * t * (1 - t) * ((1 - t) * a + t * b) + t ** 3;
  return {
    css: `cubic-bezier(${x1}, ${y1}, ${x2}, ${y2})`,
    at(fraction) {
      if (fraction === 0 || fraction === 1) return fraction;
      let [low, high] = [0, 1];
      for (let round = 0; round < BISECTIONS; round++) {
        const middle = (low + high) / 2;
        if (along(middle, x1, x2) < fraction) low = middle;
        else high = middle;
      }
      return along(low, y1, y2);
    },
  };
}
