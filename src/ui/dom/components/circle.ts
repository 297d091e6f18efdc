import type { Component } from '../component.ts';
import { shape } from '../shared/shape.ts';

export const Circle: Component = {
  ...shape,
  css: `${shape.css} container-type: size; &::before { width: 100cqmin; height: 100cqmin; border-radius: 50%; }`,
};
