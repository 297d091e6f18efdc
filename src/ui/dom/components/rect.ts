import type { Component } from '../component.ts';
import { shape } from '../shared/shape.ts';
import { size } from '../shared/sizes.ts';
import { length, options } from '../values.ts';

export const Rect: Component = {
  ...shape,
  args: (given) => ({ ...size(given), 'border-radius': length(options(given).radius) }),
  styles: { ...shape.styles, radius: (radius) => ({ 'border-radius': length(radius) }) },
};
