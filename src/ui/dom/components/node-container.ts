import type { Component } from '../component.ts';
import { TOP_LAYERS_CSS } from '../shared/top-layers.ts';

export const NodeContainer: Component = { css: TOP_LAYERS_CSS };
