/** What the nodes of dialogs, sheets, popups and menus share: a mask, a panel, and the care of the focus. */

import { DismissReason } from '../../dialogs/enums.ts';
import { BlurStyle } from '../../enums.ts';
import { borders } from '../attributes/borders.ts';
import type { Component, View } from '../component.ts';
import { create, setAttribute } from '../elements.ts';
import { changeLook, flag, type Look } from '../look.ts';
import { shadow } from '../shared/shadow.ts';
import { color, imageUrl, options, text } from '../values.ts';
import { ignoreHeldFinger } from './held-finger.ts';
import { LayerStack, type StackedLayer } from './layer-stack.ts';
import { focusedNear, isDrawn, Opener } from './opener.ts';

const FOCUSABLE = 'button, input, select, textarea, iframe, video[controls], a[href], [tabindex]';
const MAX_NAME_LENGTH = 80;
const MOTION_MS = 180;

const LAYER_CSS = `
  position: absolute; inset: 0; max-width: none; overflow: clip; container-type: size; isolation: isolate;
  pointer-events: none;
  & > .ark-mask { position: absolute; inset: 0; background: var(--ark-mask, transparent); }
  & .ark-panel {
    --ark-room: 100cqh; --ark-fill: transparent; --ark-base: var(--ark-raised);
    position: relative; display: flex; flex-direction: column; box-sizing: border-box; border: 0 solid var(--ark-text);
    background: linear-gradient(var(--ark-fill), var(--ark-fill)) var(--ark-base); outline: none; scrollbar-width: thin;
  }`;

/** The parts of a layer's node that are the same for all. Its second argument tells whether it is hidden. */
export function layerNode(css: string, mount: NonNullable<Component['mount']>): Component {
  return {
    // A form, so that its radio groups do not mix with those of the page.
    tag: 'form',
    css: LAYER_CSS + css,
    args: (_, isHidden) => ({
      '@novalidate': '',
      '@autocomplete': 'off',
      '@data-screen': '',
      '@hidden': flag(isHidden),
    }),
    mount,
  };
}

/** How a layer treats the rest of its window. */
export interface Manner {
  isModal: boolean;
  /** The look of its mask. Without one, the pointer reaches what lies under it. */
  mask: Look | undefined;
  /** A click outside asks for it to close. */
  autoCancel: boolean;
  /** The look of its panel. */
  panel: Look;
}

export class Layer implements StackedLayer {
  readonly element: HTMLElement;
  readonly panel: HTMLElement = create('div', 'ark-panel');
  opener: Opener | undefined;
  /** Gives what takes the focus as it opens, if anything should. */
  firstFocus: () => HTMLElement | undefined = () => this.focusable.find(isTextField) ?? this.panel;
  /** The keyframe from which the panel comes, and to which it goes. */
  away: Keyframe | undefined = { opacity: 0 };
  readonly #view: View;
  readonly #mask = create('div', 'ark-mask');
  readonly #guards = [this.#guard(-1), this.#guard(0)];
  #manner: Manner = { isModal: false, mask: {}, autoCancel: false, panel: {} };
  #stack: LayerStack | undefined;
  #wasHidden = true;

  /** `wrap` gives the element that holds the panel. */
  constructor(view: View, wrap = (panel: HTMLElement): HTMLElement => panel) {
    const { element, signal } = view;
    this.#view = view;
    this.element = element;
    this.panel.tabIndex = -1;
    // Set here and not by a nested rule, which happy-dom would skip.
    for (const each of [this.panel, this.#mask]) each.style.pointerEvents = 'auto';
    element.append(this.#mask, this.#guards[0], wrap(this.panel), this.#guards[1]);
    element.addEventListener('submit', (event) => event.preventDefault());
    this.#mask.addEventListener('mousedown', (event) => {
      event.preventDefault();
      // The press brings this window to the front, so the keyboard has to come too.
      if (this.isModal && !element.contains(focusedNear(element))) this.panel.focus({ preventScroll: true });
    });
    this.#mask.addEventListener('click', () => this.#manner.autoCancel && this.dismiss(DismissReason.TOUCH_OUTSIDE));
    signal.addEventListener('abort', () => this.#end());
  }

  /** The options that it was opened with. */
  get given(): Record<string, unknown> {
    return options(this.#view.get('args'));
  }

  get isModal(): boolean {
    return this.#manner.isModal;
  }

  get focusable(): HTMLElement[] {
    return [...this.element.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
      (each) => !this.#guards.includes(each) && each.tabIndex >= 0 && !each.matches(':disabled') && isDrawn(each),
    );
  }

  /** Call this at each update. */
  update(manner: Manner): void {
    changeLook(this.#mask, this.#manner.mask ?? {}, manner.mask ?? {});
    changeLook(this.panel, this.#manner.panel, manner.panel);
    this.#manner = manner;
    this.#mask.hidden = !manner.mask;
    for (const guard of this.#guards) guard.hidden = !manner.isModal;
    if (!this.#stack && this.#view.parent) {
      this.opener = new Opener(this.#view.parent.element);
      this.#stack = LayerStack.of(this.#view.parent.element);
      this.#stack.add(this);
      const content = this.#view.parent.element.parentElement;
      if (content && (manner.mask || manner.isModal)) ignoreHeldFinger(content, this.#view.signal);
    }
    // It has neither its place nor its content until the whole frame has been drawn.
    queueMicrotask(() => this.#settle());
  }

  dismiss(reason: number): void {
    this.#view.send('dismiss', reason);
  }

  escape(): void {
    this.dismiss(DismissReason.PRESS_BACK);
  }

  /** Calls the callback of a button, if it has one, and closes. */
  choose(callback?: unknown): void {
    this.#view.send('choose', options(callback).$event);
  }

  /** Calls the callback that one of its options holds, if any. */
  tell(option: string, ...args: unknown[]): void {
    const event = text(options(this.given[option]).$event);
    if (event) this.#view.send(event, ...args);
  }

  /** Names it for a screen reader. A custom one has no title, so its first text does. */
  name(title?: string | null, element: Element = this.panel): void {
    queueMicrotask(() => {
      const name = title || this.panel.querySelector('.ark-Text')?.textContent;
      setAttribute(element, 'aria-label', name?.slice(0, MAX_NAME_LENGTH) || undefined);
    });
  }

  leave(): Promise<unknown> | undefined {
    // What only fades is no longer there for a screen reader, or for a test that looks for its role.
    this.element.setAttribute('aria-hidden', 'true');
    // Nor can it take the focus from a page that is covered meanwhile.
    this.element.removeAttribute('data-screen');
    return this.#move(1)?.finished;
  }

  #settle(): void {
    if (this.#view.signal.aborted) return;
    const isNew = this.#wasHidden && !this.element.hidden;
    const mayFocus = this.#stack?.hasKeyboard && this.given.focusable !== false;
    this.#wasHidden = Boolean(this.element.hidden);
    this.#stack?.refresh();
    if (!isNew) return;
    this.#move(0);
    if (mayFocus && !this.panel.contains(focusedNear(this.element))) this.firstFocus()?.focus({ preventScroll: true });
  }

  /** `offset` is where in the animation it is away. */
  #move(offset: 0 | 1): Animation | undefined {
    if (!this.away || !this.panel.animate || matchMedia('(prefers-reduced-motion: reduce)').matches) return undefined;
    const timing = { duration: MOTION_MS, easing: 'ease-out', fill: offset ? 'forwards' : 'none' } as const;
    this.#mask.animate([{ opacity: 0, offset }], timing);
    return this.panel.animate([{ ...this.away, offset }], timing);
  }

  /** Tab comes to a guard at either end of a modal layer, and is sent round to the other end. */
  #guard(index: 0 | -1): HTMLElement {
    const guard = create('span', '');
    guard.tabIndex = 0;
    guard.addEventListener('focus', ({ relatedTarget }) => {
      const isInside = this.element.contains(relatedTarget as Node | null);
      (this.focusable.at(isInside ? index : -1 - index) ?? this.panel).focus();
    });
    return guard;
  }

  #end(): void {
    const stack = this.#stack;
    const hadFocus = this.element.contains(focusedNear(this.element)) || (this.isModal && stack?.hasKeyboard);
    stack?.remove(this);
    if (hadFocus) this.opener?.refocus(this.element);
  }
}

export function isTextField(element: Element | null | undefined): boolean {
  return Boolean(element?.matches('textarea, input:not([type=checkbox], [type=radio], [type=range], [type=date])'));
}

/** The look of a panel, from the options that all layers have. A device blurs what is behind, unless told not to. */
export function panelLook(given: Record<string, unknown>, fill: unknown, radius: unknown): Look {
  const { borderWidth, borderColor, borderStyle, borderRadius } = borders.styles ?? {};
  const ownFill = color(fill);
  return {
    '--ark-fill': ownFill,
    '--ark-base': ownFill && given.backgroundBlurStyle === BlurStyle.NONE ? 'transparent' : undefined,
    'box-shadow': shadow(given.shadow),
    ...borderWidth(given.borderWidth),
    ...borderColor(given.borderColor),
    ...borderStyle(given.borderStyle),
    ...borderRadius(radius),
  };
}

export const maskLook = (tint: unknown): Look => ({ '--ark-mask': color(tint) ?? '#0003' });

/** An icon beside a text, if there is one. */
export function picture(source: unknown): HTMLElement[] {
  const src = imageUrl(source);
  return src ? [Object.assign(create('img', ''), { src, alt: '' })] : [];
}
