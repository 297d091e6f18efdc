import type { Component } from '../component.ts';
import { color, imageUrl, length, quoted } from '../values.ts';

/** An icon that is sized and coloured as text is. */
export const symbol: Component = {
  tag: 'span',
  isLeaf: true,
  canBeButton: true,
  css: `
    --ark-shape: linear-gradient(#0000 0 0); display: inline-grid; place-content: center;
    &::before { content: ''; width: 1em; height: 1em; background: currentColor; mask: var(--ark-shape) center / contain no-repeat; }`,
  args(source) {
    const url = imageUrl(source);
    return { '--ark-shape': url && `url(${quoted(url)})` };
  },
  styles: {
    fontSize: (size) => ({ 'font-size': length(size) }),
    // An icon here has one layer, which takes the first colour.
    fontColor: (colors) => ({ color: color([colors].flat()[0]) }),
  },
  accepts: ['fontWeight', 'renderingStrategy', 'effectStrategy', 'symbolEffect', 'minFontScale', 'maxFontScale'],
};
