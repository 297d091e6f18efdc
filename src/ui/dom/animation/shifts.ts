/** Lets elements glide to the places that a frame's layout gives them. */

import type { Timing } from '../../animation/timing.ts';
import { play } from './play.ts';
import { isNearSight } from './sight.ts';

type Place = [x: number, y: number];

/** Within the box that it is laid out in, so that it does not count that box's own move. Transforms do not count. */
function placeOf({ offsetParent: box, offsetLeft, offsetTop }: HTMLElement): Place | undefined {
  return box ? [offsetLeft - box.scrollLeft, offsetTop - box.scrollTop] : undefined;
}

/** The element and those around it, up to its window. */
export function* outwardsFrom(element: HTMLElement | null): Generator<HTMLElement> {
  for (let each = element; each && !each.matches('.ark-window-content'); each = each.parentElement) yield each;
}

export class Shifts {
  readonly #before = new Map<HTMLElement, [Place, Timing]>();
  readonly #seen = new Set<HTMLElement>();

  /** Notes where the children of an element are, before the frame. */
  watchChildren(parent: HTMLElement, timing: Timing): void {
    if (this.#seen.has(parent)) return;
    this.#seen.add(parent);
    for (const child of parent.children) {
      const place = child instanceof HTMLElement && child.matches('.ark:not(.ark-Spacer)') && placeOf(child);
      if (place) this.#before.set(child, [place, timing]);
    }
  }

  /** Call this once sizes have begun to animate, since only the part of a move that they do not cause is left to do. */
  start(): Animation[] {
    const moves = [...this.#before].flatMap(([element, [[x, y], timing]]) => {
      const now = element.hasAttribute('data-pinned') ? undefined : placeOf(element);
      const [dx, dy] = now ? [x - now[0], y - now[1]] : [0, 0];
      const isSeen = (dx || dy) && (isNearSight(element) || isNearSight(element, dx, dy));
      return isSeen ? { element, timing, back: `${dx}px ${dy}px` } : [];
    });
    // They are added to the element's own translation, and to any shift that is still under way.
    return moves.map(({ element, timing, back }) =>
      play(element, [{ translate: back }, { translate: '0px 0px' }], timing, { composite: 'add' }),
    );
  }
}
