/** Decides which gesture some fingers make, and keeps the browser and other components from acting on them too. */

import { PAN_DISTANCE } from '../../gestures/protocol.ts';
import type { View } from '../component.ts';
import { type Binder, bound } from './bindings.ts';
import { type Contact, type Follower, onContact, type Phase } from './contact.ts';
import { admit } from './groups.ts';
import { type LineUp, lineUp } from './line-up.ts';
import { FIELDS } from './native-drags.ts';
import type { Leaf } from './recognizer.ts';

const contests = new Set<Contest>();
const entered = new WeakSet<Contact>();
/** The clicks that a contest has made itself. */
const ownClicks = new WeakSet<Event>();

const anyHasWon = (leaves: Leaf[]): boolean => leaves.some(({ hasWon }) => hasWon);

/** Has a component take part in the contest for each contact on it, until `signal` aborts. */
export function bindGestures(view: View, signal: AbortSignal, binder: Binder): void {
  const { binders } = bound.get(view.element) ?? { binders: new Set<Binder>() };
  bound.set(view.element, { view, binders: binders.add(binder) });
  signal.addEventListener('abort', () => binders.delete(binder));
  onContact(view.element, signal, (contact) => {
    if (entered.has(contact) || isOnScrollBar(contact.down)) return;
    entered.add(contact);
    ([...contests].find((contest) => contest.admits(contact)) ?? new Contest(contact)).add(contact);
  });
}

function isOnScrollBar({ target, offsetX, offsetY, pointerType }: PointerEvent): boolean {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = target as Element;
  const isBeside = offsetX < 0 || offsetX >= clientWidth;
  const isOnBar = (isBeside && scrollHeight > clientHeight) || (offsetY >= clientHeight && scrollWidth > clientWidth);
  return pointerType === 'mouse' && isOnBar;
}

/** Drops the click that the browser makes of a release, if it makes one. A click by the keyboard has no `detail`. */
function dropClick({ path }: Contact): void {
  const life = new AbortController();
  const listening = { signal: life.signal, capture: true };
  const drop = (event: MouseEvent): void => {
    if (!event.detail || ownClicks.has(event)) return;
    event.stopPropagation();
    event.preventDefault();
    life.abort();
  };
  addEventListener('click', drop, listening);
  // A finger's click can come after the next press, so it is kept from being made.
  path[0].addEventListener('touchend', (event) => event.cancelable && event.preventDefault(), listening);
  addEventListener('pointerdown', () => life.abort(), listening);
}

/** Lasts from the first finger until none is down and no gesture waits for another press. */
class Contest implements Follower {
  readonly #lineUp: LineUp;
  readonly #fingers = new Set<Contact>();
  readonly #life = new AbortController();
  #latest: Contact;
  /** The element that the click has been granted to, until that is acted on. */
  #clicked: Element | undefined;

  constructor(first: Contact) {
    this.#latest = first;
    this.#lineUp = lineUp(first, {
      settle: () => this.#settle(),
      click: (element) => {
        this.#clicked = element;
      },
    });
    contests.add(this);
    if (first.isMouse || first.path[0].matches(FIELDS)) return;
    // A finger that rests would bring up the browser's menu.
    addEventListener('contextmenu', (event) => event.preventDefault(), { signal: this.#life.signal });
  }

  /** Another finger joins if a gesture can use it. Another press has to be on the same component as the last. */
  admits(contact: Contact): boolean {
    if (!this.#lineUp.gestures.some((gesture) => gesture.takes(contact))) return false;
    const responderOf = ({ path }: Contact): unknown =>
      path.find((each) => bound.has(each) || each.matches('[data-clickable], button, input'));
    return this.#fingers.size > 0 || responderOf(contact) === responderOf(this.#latest);
  }

  add(contact: Contact): void {
    this.#fingers.add(contact);
    contact.follow(this);
    this.hear('down', contact);
  }

  hear(phase: Phase, contact: Contact): void {
    if (this.#life.signal.aborted) return;
    this.#latest = contact;
    if (phase === 'cancel') {
      this.#end(true);
      return;
    }
    if (phase === 'up') this.#fingers.delete(contact);
    this.#lineUp.root.feed(phase, contact);
    this.#settle(phase === 'up');
  }

  /** Safari gives up scrolling if the first move is held, so one that may yet become a scroll is let through. */
  holdsTouch(): boolean {
    const { gestures, drags } = this.#lineUp;
    if (anyHasWon(drags)) return false;
    if (anyHasWon(gestures)) return true;
    if (this.#fingers.size > 1) return gestures.some(({ fingersNeeded }) => fingersNeeded > 1);
    return this.#latest.travel >= PAN_DISTANCE;
  }

  #settle(isRelease = false): void {
    if (this.#life.signal.aborted) return;
    const { root, drags, scripted } = this.#lineUp;
    const state = admit(root);
    const haveScriptsLost = scripted.length > 0 && scripted.every((drag) => drag.state === 'failed');
    if (haveScriptsLost && !anyHasWon(drags) && !isRelease) for (const finger of this.#fingers) finger.withhold();
    this.#settleClick(isRelease);
    if (!this.#fingers.size && state !== 'pending') this.#end(false);
  }

  /** The browser's own click stands if it goes to the right element at the right time. Any other is made here. */
  #settleClick(isRelease: boolean): void {
    const { gestures, rivals, clicks, drags, isMasked } = this.#lineUp;
    const [clicked, innermost, isTaken] = [this.#clicked, clicks[0], anyHasWon(rivals)];
    this.#clicked = undefined;
    const hasLost = innermost?.state === 'failed' && (isMasked || anyHasWon(gestures));
    const isWrong = isTaken || hasLost || innermost?.state === 'ready';
    if (isRelease && isWrong && !anyHasWon(drags)) dropClick(this.#latest);
    if (!clicked || isTaken || (isRelease && !isWrong)) return;
    const { clientX, clientY, down } = this.#latest;
    const init = { clientX, clientY, pointerType: down.pointerType, detail: 1 };
    const click = new PointerEvent('click', { ...init, bubbles: true, cancelable: true, composed: true });
    ownClicks.add(click);
    clicked.dispatchEvent(click);
  }

  #end(isCancelled: boolean): void {
    this.#life.abort();
    contests.delete(this);
    this.#lineUp.root.reject(isCancelled);
  }
}
