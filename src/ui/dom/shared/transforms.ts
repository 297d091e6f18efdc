/** The options of `translate`, `scale` and `rotate` as CSS, for the attributes and for transitions. */

import type { Look } from '../look.ts';
import { angle, length, number } from '../values.ts';

type Given = Record<string, unknown>;

export function origin({ centerX, centerY }: Given): Look {
  if (centerX === undefined && centerY === undefined) return {};
  return { 'transform-origin': `${length(centerX) ?? '50%'} ${length(centerY) ?? '50%'}` };
}

export const translation = ({ x, y }: Given): string => `${length(x) ?? 0} ${length(y) ?? 0}`;

export const scaling = ({ x, y }: Given): string => `${number(x) ?? 1} ${number(y) ?? 1}`;

/** What stands before the angle. With no axis it turns in the plane of the screen. */
export function axisOf({ x, y, z }: Given): string {
  const axis = [x, y, z].map((part) => number(part) ?? 0);
  return axis.some(Boolean) ? `${axis.join(' ')} ` : '';
}

export function rotation(given: Given): string | undefined {
  const turn = angle(given.angle);
  return turn && axisOf(given) + turn;
}
