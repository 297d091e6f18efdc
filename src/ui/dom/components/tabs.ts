import { BarMode, BarPosition } from '../../enums.ts';
import { type Component, elementsOf, unwrap, type View } from '../component.ts';
import { create, setAttribute, setText } from '../elements.ts';
import { flag, type Rule } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { autoSize } from '../shared/auto-size.ts';
import { itemsOf } from '../shared/items.ts';
import { Pager, type Turning } from '../shared/pager.ts';
import { color, imageUrl, length, options, text } from '../values.ts';

const barPosition: Rule = (position) => ({ '@data-bar-last': flag(position === BarPosition.End) });

/** Fills a tab with what `tabBar` gives: a builder, a string, or an icon and a text. */
function label(tab: HTMLElement, content: View): void {
  const bar = content.get('tabBar');
  const slot = content.slot(bar);
  tab.toggleAttribute('data-plain', !slot);
  if (slot) {
    placeChildren(tab, [slot]);
    return;
  }
  const icon = tab.querySelector<HTMLElement>(':scope > img') ?? create('img', '');
  const caption = tab.querySelector(':scope > span') ?? create('span', '');
  const url = imageUrl(options(bar).icon);
  setAttribute(icon, 'src', url);
  setAttribute(icon, 'alt', '');
  setText(caption, text(bar) ?? text(options(bar).text) ?? '');
  placeChildren(tab, url ? [icon, caption] : [caption]);
}

/** The content changes at once. Apps often set their own bar's state in these events, so they come all the same. */
function turning(view: View): Turning {
  const still = { currentOffset: 0, targetOffset: 0, velocity: 0 };
  return {
    start: (from, to) => view.emit('onAnimationStart', from, to, still),
    changed: (to) => view.emit('onAnimationEnd', to, still),
  };
}

export const Tabs: Component = {
  css: `
    --ark-bar-width: initial; --ark-bar-height: initial; --ark-bar-color: initial;
    display: flex; flex-direction: column; width: 100cqw; height: var(--ark-height);
    &[data-bar-last] { flex-direction: column-reverse; }
    & > .ark-tab-pages { position: relative; flex: 1; }
    & > .ark-tab-pages > .ark { position: absolute; inset: 0; }
    &[data-auto-width] { width: auto; }
    &[data-auto-height] { height: auto; }
    &:is([data-auto-width], [data-auto-height]) > .ark-tab-pages {
      display: grid; flex: auto; grid-template: minmax(0, 1fr) / minmax(0, 1fr); min-height: 0;
      & > .ark { position: relative; }
      & > .ark-TabContent, & > .ark-Wrapper > .ark-TabContent {
        container-type: normal !important;
        & > .ark { --ark-room: inherit; --ark-limit: inherit; }
      }
    }
    & > .ark-tab-bar {
      display: flex; flex: none; align-self: center; overflow: auto; scrollbar-width: none;
      width: var(--ark-bar-width, 100%); height: var(--ark-bar-height, 56px); background: var(--ark-bar-color);
    }
    & > .ark-tab-bar > .ark-tab {
      --ark-room: 100%;
      display: flex; flex: 1; flex-direction: column; align-items: center; justify-content: center; min-width: 0;
      padding: 0; border: 0; background: none; color: var(--ark-text-secondary); font: inherit; outline-offset: -2px;
      cursor: pointer;
      & > img { width: 24px; height: 24px; & + span { padding: 2px 0 0; border: 0; font-size: 10px; } }
      & > span { padding: 6px 0; border-bottom: 2px solid #0000; white-space: nowrap; }
      &[aria-selected='true'] > span { border-color: currentColor; color: var(--ark-accent); font-weight: 500; }
    }
    &:not([data-scrollable]) > .ark-tab-bar > .ark-tab { container-type: inline-size; }
    &[data-scrollable] > .ark-tab-bar > .ark-tab { flex: none; &[data-plain] { padding: 0 12px; } }
    &[data-vertical] {
      flex-direction: row;
      &[data-bar-last] { flex-direction: row-reverse; }
      & > .ark-tab-bar { flex-direction: column; width: var(--ark-bar-width, 96px); height: var(--ark-bar-height, 100%); }
    }`,
  optionNames: ['barPosition', 'index', 'controller'],
  args: (given) => barPosition(options(given).barPosition),
  styles: {
    ...autoSize,
    barPosition,
    vertical: (isVertical) => ({ '@data-vertical': flag(isVertical) }),
    barMode: (mode) => ({ '@data-scrollable': flag(mode === BarMode.Scrollable) }),
    barWidth: (width) => ({ '--ark-bar-width': length(width) }),
    barHeight: (height) => ({ '--ark-bar-height': length(height) }),
    barBackgroundColor: (value) => ({ '--ark-bar-color': color(value) }),
  },
  uses: ['onChange', 'onSelected', 'onUnselected', 'onTabBarClick', 'onAnimationStart', 'onAnimationEnd'],
  accepts: [
    ...['scrollable', 'onGestureSwipe', 'animationDuration', 'animationMode', 'animationCurve'],
    ...['barOverlap', 'fadingEdge', 'divider', 'edgeEffect'],
  ],
  mount(view) {
    const [bar, pages] = [create('div', 'ark-tab-bar'), create('div', 'ark-tab-pages')];
    const arrange = (): void => {
      const [tabs, current] = [pager.drawStrip(), pager.index];
      for (const [content, index] of itemsOf(view).built) {
        pager.show(content, index === current);
        label(tabs[index][0], unwrap(content));
      }
      placeChildren(pages, elementsOf(view.children));
    };
    const pager = new Pager(view, bar, arrange, turning(view));
    view.element.append(bar, pages);
    return {
      update: (changed) => changed.has('args') && pager.follow(options(view.get('args')).index),
      arrange,
      commands: { changeIndex: (index) => pager.turnTo(index) },
    };
  },
};
