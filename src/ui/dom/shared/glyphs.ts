/** The small pictures in the parts that components draw by themselves. Each takes the colour and size of its text. */

import { create, createSvg } from '../elements.ts';
import { imageUrl, quoted } from '../values.ts';

export const GLYPH_CSS = `
  & .ark-glyph { display: block; flex: none; width: 1em; height: 1em; }
  & svg.ark-glyph { fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
  & .ark-glyph > img { display: block; width: 100%; height: 100%; object-fit: contain; }
  & .ark-glyph[data-tinted] {
    background: currentColor; mask: var(--ark-glyph) center / contain no-repeat;
    & > img { visibility: hidden; }
  }`;

/** For a button that shows only what is put in it. */
export const PLAIN_BUTTON_CSS = `
  padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer;
  &:enabled:hover { box-shadow: inset 0 0 0 100vmax var(--ark-control); }
  &:disabled { opacity: 0.4; cursor: default; }`;

const IS_SVG = /^data:image\/svg|\.svg([?#]|$)/i;

/** The strokes of a path in a square of 24. */
export function glyph(strokes: string): SVGElement {
  const path = createSvg('path');
  const svg = createSvg('svg', path);
  path.setAttribute('d', strokes);
  svg.setAttribute('class', 'ark-glyph');
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.setAttribute('aria-hidden', 'true');
  return svg;
}

/** An app's own icon, or `fallback` if there is none or it does not load. An SVG file takes the colour of the text. */
export function picture(source: unknown, fallback: Node | string, isTinted = true): Node | string {
  const url = imageUrl(source);
  if (!url) return fallback;
  const image = Object.assign(create('img', ''), { src: url, alt: '', draggable: false });
  const element = create('span', 'ark-glyph', image);
  image.addEventListener('error', () => element.replaceWith(fallback));
  if (isTinted && IS_SVG.test(url)) {
    element.toggleAttribute('data-tinted', true);
    element.style.setProperty('--ark-glyph', `url(${quoted(url)})`);
  }
  return element;
}

const shownKeys = new WeakMap<Element, string>();

/** Fills an element anew only when `key` differs from the last time, so that an icon does not load again. */
export function fillOnce(element: Element, key: unknown, content: () => (Node | string)[]): void {
  const written = JSON.stringify([key]);
  if (shownKeys.get(element) === written) return;
  shownKeys.set(element, written);
  element.replaceChildren(...content());
}

export function labelled<Target extends Element>(element: Target, label: string): Target {
  element.setAttribute('aria-label', label);
  return element;
}
