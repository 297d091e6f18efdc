import { type Component, elementsOf } from '../component.ts';
import { claim, create } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { Pager } from '../shared/pager.ts';
import { length, number } from '../values.ts';

const SWIPE_PX = 40;
const INTERVAL_MS = 3000;

function onSwipe(element: HTMLElement, isVertical: () => boolean, turn: (by: number) => void): void {
  const place = (event: PointerEvent): number => (isVertical() ? event.clientY : event.clientX);
  let [start, hasSwiped] = [Number.NaN, false];
  element.addEventListener('pointerdown', (event) => {
    [start, hasSwiped] = [place(event), false];
  });
  element.addEventListener('pointerup', (event) => {
    const distance = start - place(event);
    [start, hasSwiped] = [Number.NaN, Math.abs(distance) >= SWIPE_PX];
    if (hasSwiped) turn(Math.sign(distance));
  });
  element.addEventListener('click', (event) => hasSwiped && event.detail > 0 && claim(event), { capture: true });
}

export const Swiper: Component = {
  css: `
    --ark-space: 0px; display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); width: 100cqw; overflow: hidden;
    touch-action: pan-y; -webkit-user-select: none; user-select: none;
    & > .ark-swiper-pages { display: flex; gap: var(--ark-space); container-type: inline-size; }
    & > .ark-swiper-pages > .ark:not(.ark-More) { flex: 1; min-width: 0; }
    & > .ark-swiper-pages > .ark-More { position: absolute; }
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
    itemSpace: (space) => ({ '--ark-space': length(space) }),
  },
  uses: [
    'index',
    'loop',
    'autoPlay',
    'interval',
    'indicator',
    'displayCount',
    'disableSwipe',
    'onChange',
    'onSelected',
  ],
  accepts: ['cachedCount', 'duration', 'curve', 'effectMode', 'displayArrow', 'prevMargin', 'nextMargin'],
  mount(view) {
    const [pages, dots] = [create('div', 'ark-swiper-pages'), create('div', 'ark-dots')];
    const arrange = (): void => {
      const [first, shown] = [pager.index, number(view.get('displayCount')) ?? 1];
      for (const [index, child] of view.children.entries()) {
        // The end of a lazy loop shows a page early, so that the next one is built in time.
        pager.show(child, index >= first && index < first + shown + (child.type === 'More' ? 1 : 0));
      }
      for (const [index, dot] of pager.drawStrip().entries()) dot.setAttribute('aria-label', `Page ${index + 1}`);
      placeChildren(pages, elementsOf(view.children));
    };
    const pager = new Pager(view, dots, arrange);
    const step = (by: unknown): void => pager.step(number(by) ?? 1, view.get('loop') !== false);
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
