import type { RowRequest } from '../../row-protocol.ts';
import { type Component, elementsOf, type View } from '../component.ts';
import { create } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { itemsOf, type Loop } from '../shared/items.ts';
import { Pager } from '../shared/pager.ts';
import { onSwipe } from '../shared/swipe.ts';
import { clamp, length, number } from '../values.ts';

const INTERVAL_MS = 3000;
const MAX_DOTS = 25;

const loops = (view: View): boolean => view.get('loop') !== false;
const displayCount = (given: unknown): number => Math.max(Math.trunc(number(given) ?? 1), 1);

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
    --ark-space: 0px; --ark-shown: 1;
    display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); width: 100cqw; overflow: hidden;
    touch-action: pan-y; -webkit-user-select: none; user-select: none;
    & > .ark-swiper-pages { display: flex; gap: var(--ark-space); container-type: inline-size; }
    & > .ark-swiper-pages > .ark { flex: 1; min-width: 0; }
    &:not([data-vertical]) > .ark-swiper-pages > .ark {
      max-width: calc((100% + var(--ark-space)) / var(--ark-shown) - var(--ark-space));
    }
    &[data-tall] > .ark-swiper-pages > .ark { --ark-height: 100%; }
    & > .ark-dots { position: absolute; inset: auto 0 4px; display: flex; justify-content: safe center; overflow: hidden; }
    & > .ark-dots > .ark-tab {
      flex: none; box-sizing: content-box; width: 6px; height: 6px; padding: 0; border: 6px solid #0000;
      border-radius: 9px; background: var(--ark-line) padding-box; outline-offset: -2px; cursor: pointer;
      &[aria-selected='true'] { width: 12px; background-color: var(--ark-accent); }
    }
    &[data-vertical] {
      touch-action: pan-x;
      & > * { flex-direction: column; }
      & > .ark-dots { inset: 0 4px 0 auto; align-items: center; }
    }`,
  styles: {
    vertical: (isVertical) => ({ '@data-vertical': flag(isVertical) }),
    displayCount: (count) => ({ '--ark-shown': displayCount(count) }),
    itemSpace: (space) => ({ '--ark-space': length(space) }),
  },
  uses: ['index', 'loop', 'autoPlay', 'interval', 'indicator', 'cachedCount', 'disableSwipe', 'onChange', 'onSelected'],
  accepts: ['duration', 'curve', 'effectMode', 'displayArrow', 'prevMargin', 'nextMargin'],
  mount(view) {
    const [pages, dots] = [create('div', 'ark-swiper-pages'), create('div', 'ark-dots')];
    const requested = new WeakMap<View, string>();
    let lastCount = 0;
    const arrange = (): void => {
      const [shown, { built, count, loops: lazyLoops }] = [displayCount(view.get('displayCount')), itemsOf(view)];
      pager.trailing = loops(view) ? 0 : shown - 1;
      // It stays on the page that it falls back to, and does not jump forward when pages are added again.
      if (count < lastCount) pager.follow(Math.max(pager.index, 0));
      lastCount = count;
      const first = pager.index;
      for (const [item, index] of built) {
        // The first items fill the last page of a Swiper that loops.
        const place = (index - first + count) % count;
        pager.show(item, place < shown && (loops(view) || index >= first));
        item.element.style.order = String(place);
      }
      for (const [dot, index] of pager.drawStrip(MAX_DOTS)) dot.setAttribute('aria-label', `Page ${index + 1}`);
      placeChildren(pages, elementsOf(view.children));
      for (const loop of lazyLoops) {
        const request = pagesOf(view, loop, first, shown);
        const key = JSON.stringify([request, loop.revision]);
        if (requested.get(loop.head) !== key) loop.head.emit('onRange', request);
        requested.set(loop.head, key);
      }
    };
    const pager = new Pager(view, dots, arrange);
    const step = (by: unknown): boolean => {
      const before = pager.index;
      pager.step(number(by) ?? 1, loops(view));
      return pager.index !== before;
    };
    let timer: ReturnType<typeof setInterval> | undefined;
    let period: number | undefined;

    onSwipe(
      pages,
      () => view.get('vertical') === true,
      (by) => view.get('disableSwipe') !== true && step(by),
    );
    view.element.append(pages, dots);
    view.signal.addEventListener('abort', () => clearInterval(timer));
    return {
      update(changed) {
        if (changed.has('index')) pager.follow(view.get('index'));
        dots.hidden = view.get('indicator') === false;
        const wanted = view.get('autoPlay') === true ? number(view.get('interval')) || INTERVAL_MS : undefined;
        if (wanted === period) return;
        period = wanted;
        clearInterval(timer);
        if (period) timer = setInterval(() => step(1), period);
      },
      arrange,
      commands: { changeIndex: (index) => pager.turnTo(index), step },
    };
  },
};
