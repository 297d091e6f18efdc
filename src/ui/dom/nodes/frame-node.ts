import type { Component } from '../component.ts';
import { TOP_LAYERS_CSS } from '../shared/top-layers.ts';

/** What `new FrameNode()` makes. */
export const FrameNode: Component = { css: TOP_LAYERS_CSS };
