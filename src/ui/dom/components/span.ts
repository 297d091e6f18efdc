import type { Component } from '../component.ts';
import { fontStyles } from '../shared/font.ts';
import { textOrChildren } from '../shared/running-text.ts';

export const Span: Component = { tag: 'span', canBeButton: true, styles: fontStyles, mount: textOrChildren };
