import type { Component } from '../component.ts';

/** It has no box, so that its nodes are laid out by its parent. */
export const ContentSlot: Component = { css: 'display: contents;' };
