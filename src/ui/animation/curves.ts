/** `@ohos.curves`. The older functions give a curve's text, and the newer ones an ICurve. */

import { checkFunction } from '../../core/base/errors.ts';
import { Curve } from '../enums.ts';
import { type Easing, easingOf, sampled, withinUnit } from './easing.ts';

export { Curve };

export interface ICurve {
  interpolate(fraction: number): number;
}

type Interpolate = Easing['at'];

/** The page reads `curveText`. The method is not enumerable, or it would be sent as a callback. */
function curveOf(curveText: string, given?: Interpolate): ICurve {
  let at = given;
  const value: Interpolate = (fraction) => {
    at ??= easingOf(curveText, Curve.Linear).at;
    return at(withinUnit(Number(fraction) || 0));
  };
  return Object.assign(Object.create({ interpolate: value }), { curveText });
}

export function init(curve: string = Curve.Linear): string {
  return curve;
}

export function steps(count: number, end: boolean): string {
  return `steps(${count},${end ? 'end' : 'start'})`;
}

export function cubicBezier(x1: number, y1: number, x2: number, y2: number): string {
  return `cubic-bezier(${[x1, y1, x2, y2]})`;
}

export function spring(velocity: number, mass: number, stiffness: number, damping: number): string {
  return `spring(${[velocity, mass, stiffness, damping]})`;
}

export function initCurve(curve?: string): ICurve {
  return curveOf(init(curve));
}

export function stepsCurve(count: number, end: boolean): ICurve {
  return curveOf(steps(count, end));
}

export function cubicBezierCurve(x1: number, y1: number, x2: number, y2: number): ICurve {
  return curveOf(cubicBezier(x1, y1, x2, y2));
}

export function springCurve(velocity: number, mass: number, stiffness: number, damping: number): ICurve {
  return curveOf(spring(velocity, mass, stiffness, damping));
}

export function interpolatingSpring(velocity: number, mass: number, stiffness: number, damping: number): ICurve {
  return curveOf(`interpolating-${spring(velocity, mass, stiffness, damping)}`);
}

export function springMotion(response?: number, dampingFraction?: number): ICurve {
  return curveOf(`spring-motion(${[response, dampingFraction]})`);
}

export function responsiveSpringMotion(response?: number, dampingFraction?: number): ICurve {
  return curveOf(`responsive-spring-motion(${[response, dampingFraction]})`);
}

/** The function is sampled here and now, since the page cannot call it. */
export function customCurve(interpolate: Interpolate): ICurve {
  checkFunction(interpolate, 'The argument of customCurve');
  const at: Interpolate = (fraction) => Number(interpolate(fraction)) || 0;
  return curveOf(sampled(at), at);
}
