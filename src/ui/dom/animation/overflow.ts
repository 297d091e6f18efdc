/** What moves through a container's edge on its way must not give the container a scroll bar for that moment. */

import { allOver } from './play.ts';
import { outwardsFrom } from './shifts.ts';

/** These do not clip on a device, and scroll here only for content that does not fit. */
const UNCLIPPED = ':is(.ark-Column, .ark-Row, .ark-Flex):not([data-clipped])';

/** How many sets of animations each box is waiting for. */
const holds = new WeakMap<HTMLElement, number>();

/** The boxes around `elements` that would scroll, but have no need to in the present layout. */
export function idleScrollers(elements: HTMLElement[]): HTMLElement[] {
  const boxes = new Set(elements.flatMap((element) => [...outwardsFrom(element)]));
  const fits = (box: HTMLElement): boolean =>
    box.scrollHeight <= box.clientHeight && box.scrollWidth <= box.clientWidth;
  return [...boxes].filter((box) => holds.has(box) || (getComputedStyle(box).overflow.includes('auto') && fits(box)));
}

export const OVERFLOW_CSS = `
  [data-unscrolled] { overflow: hidden !important; }
  [data-unscrolled]${UNCLIPPED} { overflow: visible !important; }`;

export function keepFromScrolling(boxes: HTMLElement[], animations: Animation[]): void {
  const ending = animations.filter(({ effect }) => effect?.getTiming().iterations !== Number.POSITIVE_INFINITY);
  if (!ending.length) return;
  const count = (by: number): void => {
    for (const box of boxes) {
      const left = (holds.get(box) ?? 0) + by;
      if (box.toggleAttribute('data-unscrolled', left > 0)) holds.set(box, left);
      else holds.delete(box);
    }
  };
  count(1);
  allOver(ending).then(() => count(-1));
}
