import type { Component } from '../component.ts';
import type { Look } from '../look.ts';
import { shape } from '../shared/shape.ts';
import { size } from '../shared/sizes.ts';
import { length, list, options } from '../values.ts';

/** One length, or one for each corner, clockwise from the top left. A corner's may be a width and a height. */
function radius(value: unknown): Look {
  const corners = Array.isArray(value) ? [0, 1, 2, 3].map((index) => [list(value)[index] ?? 0].flat()) : [[value]];
  const along = (axis: number): string => corners.map((each) => length(each[axis] ?? each[0]) ?? '0px').join(' ');
  return { 'border-radius': value === undefined ? undefined : `${along(0)} / ${along(1)}` };
}

const radiusWidth = (value: unknown): Look => ({ '--ark-radius-x': length(value) });
const radiusHeight = (value: unknown): Look => ({ '--ark-radius-y': length(value) });

export const Rect: Component = {
  ...shape,
  css: `
    border-radius: var(--ark-radius-x, var(--ark-radius-y, 0px)) / var(--ark-radius-y, var(--ark-radius-x, 0px));
    ${shape.css}`,
  optionNames: ['width', 'height', 'radius', 'radiusWidth', 'radiusHeight'],
  args(value) {
    const given = options(value);
    return {
      ...size(given),
      ...radius(given.radius),
      ...radiusWidth(given.radiusWidth),
      ...radiusHeight(given.radiusHeight),
    };
  },
  styles: { ...shape.styles, radius, radiusWidth, radiusHeight },
};
