import type { Component, View } from '../component.ts';
import { claim } from '../elements.ts';
import { onActivate } from '../shared/activation.ts';

const HOLD_MS = 500;
/** How far a pointer may stray during a hold. */
const SLOP = 10;

/**
 * Draws nothing. It tells the worker when the user asks for a component's menu. Its arguments are that component, and
 * `click`, `contextmenu` or `hold`.
 */
export const MenuTrigger: Component = {
  mount(view) {
    let listening: AbortController | undefined;
    view.signal.addEventListener('abort', () => listening?.abort());
    return {
      update() {
        const [anchor, gesture] = view.all('args');
        const element = view.slot(anchor);
        listening?.abort();
        listening = new AbortController();
        if (!element || !gesture) return;
        const { signal } = listening;
        const openAt = ({ clientX, clientY }: MouseEvent): void => {
          const { left, top } = element.getBoundingClientRect();
          view.send('open', { x: clientX - left, y: clientY - top });
        };
        if (gesture === 'click') onActivate({ element } as View, signal, () => view.send('open'));
        else onContextMenu(element, signal, openAt);
        if (gesture === 'hold') onHold(element, signal, openAt);
      },
    };
  },
};

/** The keyboard's menu key brings this event too, so a menu for a long press can be reached without a pointer. */
function onContextMenu(element: HTMLElement, signal: AbortSignal, act: (event: MouseEvent) => void): void {
  const listener = (event: MouseEvent): void => {
    event.preventDefault();
    if (claim(event)) act(event);
  };
  element.addEventListener('contextmenu', listener, { signal });
}

/** The innermost component takes a hold. */
const held = new WeakSet<Event>();

function onHold(element: HTMLElement, signal: AbortSignal, act: (event: MouseEvent) => void): void {
  let press: AbortController | undefined;
  const onPress = (down: PointerEvent): void => {
    if (down.button || held.has(down)) return;
    held.add(down);
    press?.abort();
    const own = new AbortController();
    const during = { signal: own.signal, capture: true };
    const end = (): void => own.abort();
    const timer = setTimeout(() => {
      act(down);
      // Letting go must not click the component as well.
      element.addEventListener('click', (click) => click.stopImmediatePropagation(), during);
    }, HOLD_MS);
    const onMove = ({ clientX, clientY }: PointerEvent): void => {
      if (Math.hypot(clientX - down.clientX, clientY - down.clientY) > SLOP) clearTimeout(timer);
    };
    const onRelease = (): void => {
      clearTimeout(timer);
      // The click comes in the same task.
      setTimeout(end);
    };
    press = own;
    own.signal.addEventListener('abort', () => clearTimeout(timer));
    document.addEventListener('pointermove', onMove, during);
    for (const type of ['pointerup', 'pointercancel']) document.addEventListener(type, onRelease, during);
  };
  element.addEventListener('pointerdown', onPress, { signal });
  signal.addEventListener('abort', () => press?.abort());
}
