/** The shapes that are drawn with SVG. */

import { LineCapStyle } from '../../enums.ts';
import { LineJoinStyle } from '../../media/enums.ts';
import type { Behaviour, Component, View } from '../component.ts';
import { createSvg, setAttribute } from '../elements.ts';
import { length, list, number, pick } from '../values.ts';
import { shape } from './shape.ts';

const CAPS = { [LineCapStyle.Round]: 'round', [LineCapStyle.Square]: 'square' };
const JOINS = { [LineJoinStyle.Round]: 'round', [LineJoinStyle.Bevel]: 'bevel' };

export const figure: Component = {
  ...shape,
  css: `
    width: var(--ark-extent-x); height: var(--ark-extent-y);
    & > svg {
      position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible;
      fill: var(--ark-fill, #000); fill-opacity: var(--ark-fill-opacity, 1);
      stroke: var(--ark-stroke-color, #0000); stroke-width: var(--ark-stroke, 1px);
      stroke-opacity: var(--ark-stroke-opacity, 1);
    }`,
  styles: {
    ...shape.styles,
    strokeDashArray: (dashes) => ({
      'stroke-dasharray':
        list(dashes)
          .map((each) => length(each) ?? 0)
          .join() || undefined,
    }),
    strokeDashOffset: (offset) => ({ 'stroke-dashoffset': length(offset) }),
    strokeLineCap: (cap) => ({ 'stroke-linecap': pick(CAPS, cap) }),
    strokeLineJoin: (join) => ({ 'stroke-linejoin': pick(JOINS, join) }),
    strokeMiterLimit: (limit) => ({ 'stroke-miterlimit': number(limit) }),
  },
};

/** Keeps one SVG element's attributes as `geometry` says. Unless it is given a size, the shape is as large as that. */
export function drawFigure(view: View, tag: string, geometry: () => Record<string, string | undefined>): Behaviour {
  const drawn = createSvg(tag) as SVGGraphicsElement;
  view.element.append(createSvg('svg', drawn));
  const measure = (): void => {
    const { x, y, width, height } = drawn.getBBox();
    view.element.style.setProperty('--ark-extent-x', `${x + width}px`);
    view.element.style.setProperty('--ark-extent-y', `${y + height}px`);
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(measure));
  view.signal.addEventListener('abort', () => observer.disconnect());
  return {
    update() {
      const attributes = Object.entries(geometry());
      for (const [name, value] of attributes) setAttribute(drawn, name, value);
      const isSized = view.element.style.width && view.element.style.height;
      observer.disconnect();
      // A percentage would make the size depend on itself.
      if (!isSized && !attributes.some(([, value]) => value?.includes('%'))) observer.observe(drawn);
    },
  };
}

/** For Polyline and Polygon. */
export function throughPoints(tag: string): Component {
  const pointsOf = (view: View): string =>
    list(view.get('points'))
      .map((point) => [0, 1].map((axis) => number(length(list(point)[axis])) ?? 0))
      .join(' ');
  return { ...figure, uses: ['points'], mount: (view) => drawFigure(view, tag, () => ({ points: pointsOf(view) })) };
}
