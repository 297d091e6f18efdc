import type { Component } from '../component.ts';
import { LAYERS_CSS } from '../shared/areas.ts';

export const FlowItem: Component = { css: LAYERS_CSS };
