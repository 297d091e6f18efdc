import type { Component } from '../component.ts';
import { drawFigure, figure } from '../shared/figure.ts';
import { options, text } from '../values.ts';

export const Path: Component = {
  ...figure,
  optionNames: ['width', 'height', 'commands'],
  uses: ['commands'],
  mount: (view) =>
    drawFigure(view, 'path', () => ({ d: text(view.get('commands') ?? options(view.get('args')).commands) })),
};
