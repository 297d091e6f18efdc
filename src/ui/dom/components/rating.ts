import type { Component } from '../component.ts';
import { claim, create } from '../elements.ts';
import { choose, whenSet } from '../shared/control.ts';
import { fillOnce, GLYPH_CSS, glyph, picture } from '../shared/glyphs.ts';
import { keepFromSelecting } from '../shared/selection.ts';
import { clamp, number, options } from '../values.ts';

const DEFAULT_STARS = 5;
const MAX_STARS = 100;
const DEFAULT_STEP = 0.5;
const MIN_STEP = 0.1;
const STAR = 'M12 3.5l2.7 5.6 6.1.8-4.5 4.3 1.1 6.1-5.4-2.9-5.4 2.9 1.1-6.1-4.5-4.3 6.1-.8z';
const KEY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export const Rating: Component = {
  isLeaf: true,
  css: `
    --ark-star: 28px;
    display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); width: calc(var(--ark-stars) * var(--ark-star));
    aspect-ratio: var(--ark-stars); direction: ltr; -webkit-user-select: none; user-select: none;
    &[role='slider'] { cursor: pointer; touch-action: pan-y; }
    &[role='img'] { --ark-star: 12px; }
    &[data-tall]:not([data-wide]) { width: auto; }
    &[inert] { opacity: 0.4; }
    & > div { position: absolute; inset: 0; display: flex; color: var(--ark-control); }
    & > div + div { color: #f7ce00; clip-path: inset(0 calc(100% - 100% * var(--ark-rating) / var(--ark-stars)) 0 0); }
    ${GLYPH_CSS}
    & > div > .ark-glyph { flex: 1; width: 0; height: 100%; }
    & > div > svg.ark-glyph { fill: currentColor; stroke: none; }
    & > div:first-child > svg.ark-glyph { fill: var(--ark-line); }`,
  optionNames: ['rating', 'indicator'],
  args: (given) => (options(given).indicator ? { '@role': 'img' } : { '@role': 'slider', '@tabindex': 0 }),
  uses: ['stars', 'stepSize', 'starStyle', 'onChange'],
  mount(view) {
    const { element } = view;
    const [empty, full] = [create('div', ''), create('div', '')];
    const isSet = whenSet(view, 'rating');
    let [stars, step, rating] = [DEFAULT_STARS, DEFAULT_STEP, 0];
    const isIndicator = (): boolean => Boolean(options(view.get('args')).indicator);
    const inSteps = (value: number, round: (steps: number) => number): number =>
      Number(clamp(round(value / step) * step, 0, stars).toFixed(6));
    const draw = (): void => {
      const shown = inSteps(rating, Math.round);
      element.style.setProperty('--ark-stars', String(stars));
      element.style.setProperty('--ark-rating', String(shown));
      element.setAttribute('aria-valuemax', String(stars));
      element.setAttribute('aria-valuenow', String(shown));
      if (!view.has('accessibilityText')) element.ariaLabel = isIndicator() ? `${shown} of ${stars} stars` : 'Rating';
    };
    const take = (value: number): void => {
      if (isIndicator() || value === rating) return;
      rating = value;
      draw();
      choose(view, 'rating', value, { onChange: [value] });
    };
    const takePoint = ({ clientX }: MouseEvent): void => {
      const { left, width } = element.getBoundingClientRect();
      take(inSteps(((clientX - left) / width) * stars, Math.ceil));
    };
    element.append(empty, full);
    // A press alone chooses nothing, since it may be the start of a scroll.
    element.addEventListener('pointerdown', keepFromSelecting);
    element.addEventListener('pointerdown', ({ button, pointerId }) => {
      if (!button && !isIndicator()) element.setPointerCapture(pointerId);
    });
    element.addEventListener('pointermove', (event) => {
      const isSideways = Math.abs(event.movementX) > Math.abs(event.movementY);
      if (isSideways && element.hasPointerCapture(event.pointerId)) takePoint(event);
    });
    element.addEventListener('pointerup', (event) => element.hasPointerCapture(event.pointerId) && takePoint(event));
    element.addEventListener('click', (event) => isIndicator() || claim(event));
    element.addEventListener('keydown', (event) => {
      const value = { Home: 0, End: stars }[event.key] ?? rating + KEY_STEPS[event.key] * step;
      if (Number.isNaN(value) || isIndicator()) return;
      event.preventDefault();
      take(inSteps(value, Math.round));
    });
    return {
      update(changed) {
        const { backgroundUri, foregroundUri } = options(view.get('starStyle'));
        const [count, size] = [Math.floor(number(view.get('stars')) ?? 0), number(view.get('stepSize')) ?? 0];
        stars = count > 0 ? Math.min(count, MAX_STARS) : DEFAULT_STARS;
        step = size >= MIN_STEP && size <= stars ? size : DEFAULT_STEP;
        if (isSet(changed)) rating = number(options(view.get('args')).rating) ?? rating;
        const fill = (row: Element, source: unknown): void =>
          fillOnce(row, [source, stars], () =>
            Array.from({ length: stars }, () => picture(source, glyph(STAR), false)),
          );
        fill(empty, backgroundUri);
        fill(full, foregroundUri);
        draw();
      },
    };
  },
};
