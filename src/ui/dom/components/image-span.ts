import { ImageSpanAlignment } from '../../displays/enums.ts';
import type { Component } from '../component.ts';
import { pick } from '../values.ts';
import { Image } from './image.ts';

const ALIGNS = {
  [ImageSpanAlignment.TOP]: 'top',
  [ImageSpanAlignment.CENTER]: 'middle',
  [ImageSpanAlignment.BASELINE]: 'baseline',
};

/** An Image in the lines of a Text. */
export const ImageSpan: Component = /* @__PURE__ */ (() => ({
  ...Image,
  css: `${Image.css} & { display: inline-block; vertical-align: bottom; }`,
  styles: { ...Image.styles, verticalAlign: (alignment) => ({ 'vertical-align': pick(ALIGNS, alignment) }) },
}))();
