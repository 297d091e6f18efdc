/**
 * One finger, pen or mouse button, from down to up. Pointer events tell of it until the browser starts to scroll, and
 * touch events from then on: on a device, scrolling ends neither `onTouch` nor a parallel gesture.
 */

import { keepFromSelecting } from '../shared/selection.ts';

export type Phase = 'down' | 'move' | 'up' | 'cancel';

export interface Follower {
  hear(phase: Phase, contact: Contact): void;
  /** Whether the browser must not scroll or zoom for this finger. */
  holdsTouch(): boolean;
}

/** What lies in the top layer takes its input alone, wherever its element is. */
const TOP_LAYER = 'dialog, [popover]';

const contacts = new WeakMap<Event, Contact>();
const fingerIds = new Set<number>();
/** The cancellations that `Contact.withhold` has dispatched. */
const ownEvents = new WeakSet<Event>();

/** Calls `press` when a contact starts in the element. All elements on its way are given the same one, innermost first. */
export function onContact(element: HTMLElement, signal: AbortSignal, press: (contact: Contact) => void): void {
  const listener = (event: PointerEvent): void => {
    // A disabled button gets no click, but it does get pointer events.
    if (event.button || element.matches(':disabled')) return;
    const contact = contacts.get(event) ?? new Contact(event);
    contacts.set(event, contact);
    if (contact.path.includes(element)) press(contact);
  };
  element.addEventListener('pointerdown', listener, { signal });
  // A browser lets a touch be held only if there was such a listener before it began.
  element.addEventListener('touchmove', () => {}, { signal, passive: false });
}

export class Contact {
  /** The lowest that was free, as a device numbers fingers. */
  readonly id: number = 0;
  readonly down: PointerEvent;
  /** The elements under it, innermost first. */
  readonly path: Element[];
  /** Its latest event. */
  event: Event;
  clientX: number;
  clientY: number;
  /** Its latest move. */
  dx = 0;
  dy = 0;
  readonly #followers: Follower[] = [];
  readonly #life = new AbortController();
  #touchId: number | undefined;
  #isScrolling = false;
  #isWithheld = false;

  constructor(down: PointerEvent) {
    const path = down.composedPath().filter((each) => each instanceof Element);
    const { signal } = this.#life;
    this.path = path.slice(0, path.findIndex((each) => each.matches(TOP_LAYER)) + 1 || undefined);
    this.down = this.event = down;
    this.clientX = down.clientX;
    this.clientY = down.clientY;
    while (fingerIds.has(this.id)) this.id++;
    fingerIds.add(this.id);
    for (const name of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const) {
      addEventListener(name, (event) => this.#onPointer(event), { signal, capture: true });
    }
    keepFromSelecting(down);
    // Dragging an image or a selection away would end it.
    addEventListener('dragstart', (event) => event.preventDefault(), { signal });
    // Touch events go to the first element even after it has been removed.
    for (const name of ['touchstart', 'touchmove', 'touchend', 'touchcancel']) {
      path[0].addEventListener(name, (event) => this.#onTouch(event as TouchEvent), { signal, passive: false });
    }
  }

  get isMouse(): boolean {
    return this.down.pointerType === 'mouse';
  }

  /** How far it is from where it started. */
  get travel(): number {
    return Math.hypot(this.clientX - this.down.clientX, this.clientY - this.down.clientY);
  }

  follow(follower: Follower): void {
    this.#followers.push(follower);
  }

  /** Cancels it for all but its followers, as a browser does when it scrolls. A Swiper then lets go. */
  withhold(): void {
    if (this.#isWithheld) return;
    this.#isWithheld = true;
    const { pointerId, pointerType, isPrimary } = this.down;
    const init = { pointerId, pointerType, isPrimary, bubbles: true, composed: true };
    const cancel = new PointerEvent('pointercancel', init);
    ownEvents.add(cancel);
    this.path.find((element) => element.isConnected)?.dispatchEvent(cancel);
  }

  #onPointer(event: PointerEvent): void {
    if (event.pointerId !== this.down.pointerId || ownEvents.has(event)) return;
    // The button can be released where the page does not hear of it.
    const isLost = event.type === 'pointerdown' || (event.type === 'pointermove' && this.isMouse && !event.buttons);
    if (isLost) this.#end('cancel', event);
    else if (event.type === 'pointermove') this.#move(event, event);
    else if (event.type === 'pointerup') this.#end('up', event);
    else if (this.#touchId === undefined) this.#end('cancel', event);
    else this.#isScrolling = true;
    if (this.#isWithheld && !isLost) event.stopPropagation();
  }

  #onTouch(event: TouchEvent): void {
    if (this.isMouse) return;
    const touches = [...event.changedTouches];
    if (event.type === 'touchstart') {
      const gap = ({ clientX, clientY }: Touch): number => Math.hypot(clientX - this.clientX, clientY - this.clientY);
      this.#touchId ??= touches.sort((a, b) => gap(a) - gap(b))[0]?.identifier;
      return;
    }
    const touch = touches.find(({ identifier }) => identifier === this.#touchId);
    if (!touch) return;
    if (event.type !== 'touchmove') this.#end(event.type === 'touchend' ? 'up' : 'cancel', event);
    else if (this.#isScrolling) this.#move(event, touch);
    else if (event.cancelable && this.#followers.some((each) => each.holdsTouch())) event.preventDefault();
  }

  #move(event: Event, { clientX, clientY }: PointerEvent | Touch): void {
    [this.dx, this.dy] = [clientX - this.clientX, clientY - this.clientY];
    [this.clientX, this.clientY] = [clientX, clientY];
    if (this.dx || this.dy) this.#tell('move', event);
  }

  #end(phase: Phase, event: Event): void {
    this.#life.abort();
    fingerIds.delete(this.id);
    this.#tell(phase, event);
  }

  #tell(phase: Phase, event: Event): void {
    this.event = event;
    for (const follower of this.#followers) follower.hear(phase, this);
  }
}
