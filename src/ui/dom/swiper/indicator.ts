/** A Swiper's dots, or the number of its page. Both are the pager's strip, so both work with the keyboard. */

import type { View } from '../component.ts';
import { create } from '../elements.ts';
import { changeLook, flag, type Look } from '../look.ts';
import { font } from '../shared/font.ts';
import type { Pager } from '../shared/pager.ts';
import { clamp, color, length, number, options } from '../values.ts';

const MAX_DOTS = 25;

export const INDICATOR_CSS = `
  & > .ark-dots {
    position: absolute; inset: auto 0 4px; display: flex; justify-content: safe center; align-items: center;
    width: fit-content; max-width: 100%; margin: 0 auto; overflow: hidden; border-radius: 16px;
    &[data-masked] { background: #00000040; }
  }
  & > .ark-dots > .ark-tab {
    flex: none; box-sizing: content-box; width: var(--ark-dot-width, 6px); height: var(--ark-dot-height, 6px);
    margin: 0 calc(var(--ark-dot-space, 12px) / 2 - 6px); padding: 0; border: 6px solid #0000; border-radius: 99px;
    background: var(--ark-dot, var(--ark-line)) padding-box; outline-offset: -2px; cursor: pointer;
    &[aria-selected='true'] {
      width: var(--ark-dot-on-width, 12px); height: var(--ark-dot-on-height, 6px);
      background-color: var(--ark-dot-on, var(--ark-accent));
    }
  }
  & > .ark-dots[data-digits] > .ark-tab {
    width: auto; height: auto; background: none; color: var(--ark-dot, var(--ark-text)); font: inherit; font-size: 14px;
    & > :first-child { color: var(--ark-dot-on, var(--ark-text)); }
  }
  &[data-vertical] > .ark-dots {
    inset: 0 4px 0 auto; height: fit-content; max-height: 100%; margin: auto 0;
    & > .ark-tab { margin: calc(var(--ark-dot-space, 12px) / 2 - 6px) 0; }
  }`;

/** The older `indicatorStyle` has one size for a dot, and the selected one is twice as long. */
function settingsOf(view: View): Record<string, unknown> {
  const { size, ...style } = options(view.get('indicatorStyle'));
  const sizes = length(size) && { itemWidth: size, itemHeight: size, selectedItemHeight: size };
  const selectedItemWidth = length(size) && `calc(${length(size)} * 2)`;
  return { ...style, ...sizes, selectedItemWidth, ...options(options(view.get('indicator')).indicatorSettings) };
}

/** On a device the distance is measured to a box that has more room around the dots. */
function along(near: string, far: string, fromNear: unknown, fromFar: unknown): Look {
  const [side, other, distance] = length(fromNear) ? [near, far, length(fromNear)] : [far, near, length(fromFar)];
  return distance ? { [side]: `calc(${distance} + 7px)`, [other]: 'auto' } : {};
}

function lookOf(given: Record<string, unknown>): Look {
  const hasLogical = (given.start ?? given.end) !== undefined;
  return {
    ...(hasLogical
      ? along('inset-inline-start', 'inset-inline-end', given.start, given.end)
      : along('left', 'right', given.left, given.right)),
    ...along('top', 'bottom', given.top, given.bottom),
    '--ark-dot': color(given.color),
    '--ark-dot-on': color(given.selectedColor),
    '--ark-dot-width': length(given.itemWidth),
    '--ark-dot-height': length(given.itemHeight),
    '--ark-dot-on-width': length(given.selectedItemWidth),
    '--ark-dot-on-height': length(given.selectedItemHeight),
    '--ark-dot-space': length(given.space),
    '@data-masked': flag(given.mask === true),
    '@data-digits': flag(given.showsDigits),
  };
}

function digits(content: string, givenFont: unknown): HTMLElement {
  const element = create('span', '', content);
  changeLook(element, {}, font(givenFont));
  return element;
}

/** Gives a function that brings the strip up to date. */
export function indicator(view: View, strip: HTMLElement, pager: Pager): () => void {
  let before: Look = {};
  return () => {
    const given = settingsOf(view);
    const look = lookOf(given);
    changeLook(strip, before, look);
    before = look;
    strip.hidden = view.get('indicator') === false;
    strip.style.pointerEvents = view.get('indicatorInteractive') === false ? 'none' : '';
    const limit = given.showsDigits ? 1 : clamp(Math.trunc(number(given.maxDisplayCount) || MAX_DOTS), 1, MAX_DOTS);
    for (const [dot, index] of pager.drawStrip(limit)) {
      dot.setAttribute('aria-label', `Page ${index + 1}`);
      if (!given.showsDigits) dot.replaceChildren();
      else
        dot.replaceChildren(
          digits(`${index + 1}`, given.selectedDigitFont),
          digits(`/${pager.count}`, given.digitFont),
        );
    }
  };
}
