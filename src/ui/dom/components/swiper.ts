import type { RowRequest } from '../../row-protocol.ts';
import { type Component, elementsOf, type View } from '../component.ts';
import { create } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { itemsOf, type Loop } from '../shared/items.ts';
import { Pager } from '../shared/pager.ts';
import { requestRows } from '../shared/row-requests.ts';
import { onSwipe } from '../shared/swipe.ts';
import { INDICATOR_CSS, indicator } from '../swiper/indicator.ts';
import { displayCount, SLIDES_CSS, Slides } from '../swiper/slides.ts';
import { clamp, length, number } from '../values.ts';

const INTERVAL_MS = 3000;

const loops = (view: View): boolean => view.get('loop') !== false;

/** The next page shows in a margin, after the space between pages. */
const margin = (given: unknown): string | undefined =>
  (number(length(given)) ?? 0) > 0 ? `calc(${length(given)} + var(--ark-space))` : undefined;

/** By index, the places of the pages that lie beside the current ones and may be in sight. */
function neighbours(view: View, slides: Slides, first: number, shown: number, count: number): Map<number, number> {
  const hasMargin = Boolean(margin(view.get('prevMargin')) ?? margin(view.get('nextMargin')));
  const reach = Number(hasMargin) + Number(slides.dragged !== 0);
  // One page may be the neighbour on both sides. It then goes on the side that a drag uncovers.
  const sides = (distance: number): number[] => {
    const places = [-distance, shown - 1 + distance];
    return slides.dragged > 0 ? places.reverse() : places;
  };
  const places = [2, 1].filter((distance) => distance <= reach).flatMap(sides);
  const indexOf = (place: number): number => (loops(view) ? (first + place + 2 * count) % count : first + place);
  return new Map([...places.map((place): [number, number] => [indexOf(place), place]), ...slides.left]);
}

/** Asks a lazy loop for the pages from `first` that show, and for `cachedCount` on either side. */
function pagesOf(view: View, { offset, total, shift }: Loop, first: number, shown: number): RowRequest {
  const cached = Math.max(number(view.get('cachedCount')) ?? 1, 1);
  // A loop that is out of sight keeps the pages at its nearer end.
  const start = clamp(first - offset, -shown, total);
  const wraps = loops(view);
  const show = [start, start + shown].map((index) =>
    wraps && total === itemsOf(view).count ? index : clamp(index, 0, total),
  );
  return { build: [start - cached, start + shown + cached], show: [show[0], show[1]], wraps, shift };
}

export const Swiper: Component = {
  css: `
    --ark-space: 0px; --ark-shown: 1; --ark-before: 0px; --ark-after: 0px;
    display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); width: 100cqw; overflow: hidden;
    touch-action: pan-y; -webkit-user-select: none; user-select: none;
    & > .ark-swiper-pages {
      position: relative; display: flex; gap: var(--ark-space); margin-inline: var(--ark-before) var(--ark-after);
      container-type: inline-size;
    }
    & > .ark-swiper-pages > .ark { flex: 1; min-width: 0; }
    &:not([data-vertical]) > .ark-swiper-pages > .ark {
      max-width: calc((100% + var(--ark-space)) / var(--ark-shown) - var(--ark-space));
    }
    &[data-tall] > .ark-swiper-pages > .ark { --ark-height: 100%; }
    &[data-vertical] {
      touch-action: pan-x;
      & > * { flex-direction: column; }
      & > .ark-swiper-pages { margin-inline: 0; margin-block: var(--ark-before) var(--ark-after); }
    }
    ${SLIDES_CSS} ${INDICATOR_CSS}`,
  styles: {
    vertical: (isVertical) => ({ '@data-vertical': flag(isVertical) }),
    displayCount: (count) => ({ '--ark-shown': displayCount(count) }),
    itemSpace: (space) => ({ '--ark-space': length(space) }),
    prevMargin: (given) => ({ '--ark-before': margin(given) }),
    nextMargin: (given) => ({ '--ark-after': margin(given) }),
  },
  uses: [
    ...['index', 'loop', 'autoPlay', 'interval', 'cachedCount', 'disableSwipe', 'duration', 'curve'],
    ...['indicator', 'indicatorStyle', 'indicatorInteractive'],
    ...['onChange', 'onSelected', 'onUnselected', 'onAnimationStart', 'onAnimationEnd', 'onGestureSwipe'],
  ],
  accepts: ['effectMode', 'displayArrow', 'displayMode', 'nestedScroll'],
  mount(view) {
    const [pages, dots] = [create('div', 'ark-swiper-pages'), create('div', 'ark-dots')];
    let lastCount = 0;
    /** That of the drag which is being released. */
    let velocity = 0;
    const arrange = (): void => {
      const [shown, { built, count, loops: lazyLoops }] = [displayCount(view.get('displayCount')), itemsOf(view)];
      pager.trailing = loops(view) ? 0 : shown - 1;
      // It stays on the page that it falls back to, and does not jump forward when pages are added again.
      if (count < lastCount) pager.follow(Math.max(pager.index, 0));
      lastCount = count;
      const first = pager.index;
      const beside = neighbours(view, slides, first, shown, count);
      for (const [item, index] of built) {
        // The first items fill the last page of a Swiper that loops.
        const place = (index - first + count) % count;
        const isCurrent = place < shown && (loops(view) || index >= first);
        const isBeside = item.element.toggleAttribute('data-beside', !isCurrent && beside.has(index));
        pager.show(item, isCurrent, isBeside);
        item.element.style.order = String(place);
        if (isBeside) item.element.style.setProperty('--ark-place', String(beside.get(index)));
      }
      drawIndicator();
      placeChildren(pages, elementsOf(view.children));
      for (const loop of lazyLoops) requestRows(loop, pagesOf(view, loop, first, shown));
    };
    const slides = new Slides(view, pages, arrange, () => restartTimer());
    const pager: Pager = new Pager(view, dots, arrange, {
      start: (from, to, by) => slides.turn(from, to, by, pager.count, velocity),
      changed: () => slides.turned(),
    });
    const drawIndicator = indicator(view, dots, pager);
    const step = (by: unknown): void => pager.step(number(by) ?? 1, loops(view));
    const canTurn = (by: number): boolean => view.get('disableSwipe') !== true && pager.canStep(by, loops(view));
    const release = (by: number, speed: number): void => {
      velocity = speed;
      if (by && canTurn(by)) step(by);
      else slides.turn(pager.index, pager.index, 0, pager.count, speed);
      slides.turned();
      velocity = 0;
    };
    let timer: ReturnType<typeof setInterval> | undefined;
    let period: number | undefined;
    /** Each page rests for the whole interval, even one that the user has turned to. */
    const restartTimer = (): void => {
      clearInterval(timer);
      if (period && !view.signal.aborted) timer = setInterval(() => slides.isMoving || step(1), period);
    };

    const drag = (offset: number): void => slides.drag(pager.index, offset);
    onSwipe(pages, { heading: () => slides.heading, canTurn, drag, release }, view.signal);
    view.element.append(pages, dots);
    view.signal.addEventListener('abort', () => clearInterval(timer));
    return {
      update(changed) {
        const before = pager.index;
        if (changed.has('index')) pager.follow(view.get('index'));
        if (pager.index !== before && slides.isMoving) slides.finish();
        const wanted = view.get('autoPlay') === true ? number(view.get('interval')) || INTERVAL_MS : undefined;
        if (wanted === period) return;
        period = wanted;
        restartTimer();
      },
      arrange,
      commands: {
        changeIndex: (index, isAnimated) => pager.turnTo(index, Boolean(isAnimated)),
        step,
        finishAnimation: () => slides.finish(),
      },
    };
  },
};
