import type { Component } from '../component.ts';
import { drawFigure, figure } from '../shared/figure.ts';
import { length, list } from '../values.ts';

export const Line: Component = {
  ...figure,
  uses: ['startPoint', 'endPoint'],
  mount: (view) =>
    drawFigure(view, 'line', () => {
      const [[x1, y1], [x2, y2]] = ['startPoint', 'endPoint'].map((end) => list(view.get(end)).map((at) => length(at)));
      return { x1, y1, x2, y2 };
    }),
};
