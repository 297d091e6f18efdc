import { Placement } from '../../enums.ts';
import type { View } from '../component.ts';
import { create, setAttribute } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { keepBeside } from './floating.ts';
import { itemsIn, keptOpen, moveByKeys } from './menu-keys.ts';
import { focusedNear } from './opener.ts';

/** What a menu of the least width needs, with its margins. */
const ROOM = 172;

/** The menu that a MenuItem opens: beside it, or under it if its Menu says so or is part of a page. */
export class Submenu {
  readonly #item: HTMLElement;
  readonly #signal: AbortSignal;
  readonly #box = create('div', '');
  #opening: AbortController | undefined;

  constructor({ element, signal }: View) {
    this.#item = element;
    this.#signal = signal;
    moveByKeys(this.#box);
    signal.addEventListener('abort', () => this.#close());
    element.addEventListener('keydown', (event) => {
      if (event.key === 'ArrowRight' && event.target === element && this.#hasContent) this.#open(true);
    });
    element.addEventListener('pointerenter', ({ pointerType }) => {
      if (pointerType === 'mouse' && this.#hasContent && this.#hasRoomBeside) this.#open(false);
    });
    this.#box.addEventListener('keydown', (event) => {
      if ((event.key !== 'ArrowLeft' && event.key !== 'Escape') || event.defaultPrevented) return;
      event.preventDefault();
      this.#close();
    });
  }

  /** Returns what belongs inside the item's element. */
  fill(content: HTMLElement | undefined): HTMLElement[] {
    placeChildren(this.#box, content ? [content] : []);
    if (!content) this.#close();
    setAttribute(this.#item, 'aria-haspopup', content && 'menu');
    this.#showState();
    return this.#box.parentElement === this.#item ? [this.#box] : [];
  }

  /** Returns whether the item has a submenu, which the click is then for. */
  takeClick(event: Event): boolean {
    if (!this.#hasContent) return false;
    keptOpen.add(event);
    if (this.#opening && !this.#frame) this.#close();
    else this.#open(true);
    return true;
  }

  get #hasContent(): boolean {
    return this.#box.children.length > 0;
  }

  /** The layer that it floats in, unless it opens under its item. */
  get #frame(): HTMLElement | null {
    return this.#item.closest('[data-inline]') ? null : this.#item.closest<HTMLElement>('.ark-MenuPanel');
  }

  /** Without that it opens over the items below, which a pointer on its way to them could then not reach. */
  get #hasRoomBeside(): boolean {
    const [frame, item] = [this.#frame?.getBoundingClientRect(), this.#item.getBoundingClientRect()];
    return frame !== undefined && Math.max(item.left - frame.left, frame.right - item.right) >= ROOM;
  }

  #open(takesFocus: boolean): void {
    if (!this.#opening && !this.#signal.aborted) {
      const [box, item, frame] = [this.#box, this.#item, this.#frame];
      this.#opening = new AbortController();
      box.className = frame ? 'ark-panel' : 'ark-submenu';
      (frame ?? item).append(box);
      if (frame) this.#float(frame, this.#opening.signal);
      this.#showState();
    }
    if (takesFocus) itemsIn(this.#box)[0]?.focus();
  }

  /** It closes when the pointer or the focus comes to another item of its own menu, or of one that leads to it. */
  #float(frame: HTMLElement, signal: AbortSignal): void {
    const onArrival = ({ target }: Event): void => {
      const other = (target as Element).closest('[role^=menuitem]');
      if (!other || other === this.#item) return;
      // Each submenu comes after the one that it has opened from.
      if (other.compareDocumentPosition(this.#box) === Node.DOCUMENT_POSITION_FOLLOWING) this.#close();
    };
    for (const type of ['pointerover', 'focusin']) frame.addEventListener(type, onArrival, { signal });
    keepBeside(this.#item, this.#box, frame, () => ({ placement: Placement.RightTop, gap: 4 }), signal);
  }

  #close(): void {
    const hadFocus = this.#box.contains(focusedNear(this.#item));
    this.#opening?.abort();
    this.#opening = undefined;
    if (hadFocus) this.#item.focus();
    this.#box.remove();
    this.#showState();
  }

  #showState(): void {
    setAttribute(this.#item, 'aria-expanded', this.#hasContent ? String(Boolean(this.#opening)) : undefined);
  }
}
