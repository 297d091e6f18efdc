import type { Component } from '../component.ts';
import { throughPoints } from '../shared/figure.ts';

export const Polygon: Component = /* @__PURE__ */ throughPoints('polygon');
