import type { Component } from '../component.ts';
import { throughPoints } from '../shared/figure.ts';

export const Polyline: Component = /* @__PURE__ */ throughPoints('polyline');
