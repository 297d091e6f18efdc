import type { Component } from '../component.ts';
import { textStyles } from '../shared/font.ts';
import { textOrChildren } from '../shared/running-text.ts';

export const Span: Component = { tag: 'span', canBeButton: true, styles: textStyles, mount: textOrChildren };
