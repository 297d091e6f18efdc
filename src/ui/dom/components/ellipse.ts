import type { Component } from '../component.ts';
import { drawFigure, figure } from '../shared/figure.ts';

export const Ellipse: Component = {
  ...figure,
  mount: (view) => drawFigure(view, 'ellipse', () => ({ cx: '50%', cy: '50%', rx: '50%', ry: '50%' })),
};
