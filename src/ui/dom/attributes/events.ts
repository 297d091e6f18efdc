/** The universal events. What they carry is plain data, in the shape that ArkUI gives it. */

import { KeyType, SourceType, TouchType } from '../../enums.ts';
import type { Feature, View } from '../component.ts';
import { claim } from '../elements.ts';

const NS_PER_MS = 1e6;
const FIELDS = 'input, textarea, select';
const TOUCHES = {
  pointerdown: TouchType.Down,
  pointermove: TouchType.Move,
  pointerup: TouchType.Up,
  pointercancel: TouchType.Cancel,
};

function windowBox(element: Element): DOMRect {
  return (element.closest('.ark-Root') ?? element).getBoundingClientRect();
}

function areaOf(element: HTMLElement): object {
  const { x, y, width, height } = element.getBoundingClientRect();
  const window = windowBox(element);
  const position = { x: element.offsetLeft, y: element.offsetTop };
  return { width, height, position, globalPosition: { x: x - window.x, y: y - window.y } };
}

function pointOf(element: Element, { clientX, clientY }: MouseEvent): object {
  const [own, window] = [element.getBoundingClientRect(), windowBox(element)];
  const [windowX, windowY] = [clientX - window.x, clientY - window.y];
  const inWindow = { windowX, windowY, screenX: windowX, screenY: windowY };
  return { x: clientX - own.x, y: clientY - own.y, ...inWindow, displayX: clientX, displayY: clientY };
}

function baseOf(element: HTMLElement, event: Event): object {
  const pointer = (event as Partial<PointerEvent>).pointerType;
  const source = pointer === 'mouse' ? SourceType.Mouse : pointer ? SourceType.TouchScreen : SourceType.Keyboard;
  return { timestamp: Math.round(event.timeStamp * NS_PER_MS), source, target: { area: areaOf(element) } };
}

/** Calls `act` for a click, Enter or Space that nothing further inside has taken. */
export function onActivate({ element }: View, signal: AbortSignal, act: (event: MouseEvent) => void): void {
  const onClick = (event: MouseEvent): void => {
    const field = (event.target as Element).closest(FIELDS);
    if ((!field || field === element) && claim(event)) act(event);
  };
  const onKey = (event: KeyboardEvent): void => {
    const isPress = event.key === 'Enter' || event.key === ' ';
    if (!isPress || event.target !== element || element.matches(`button, ${FIELDS}`) || event.defaultPrevented) return;
    event.preventDefault();
    element.click();
  };
  element.addEventListener('click', onClick, { signal });
  element.addEventListener('keydown', onKey, { signal });
}

const onTouch: Feature = (view, signal) => {
  const { element } = view;
  const down = new Set<number>();
  for (const [name, type] of Object.entries(TOUCHES)) {
    const listener = (event: PointerEvent): void => {
      if (type === TouchType.Down) down.add(event.pointerId);
      if (!down.has(event.pointerId)) return;
      if (type === TouchType.Up || type === TouchType.Cancel) down.delete(event.pointerId);
      const touches = [{ type, id: event.pointerId, ...pointOf(element, event) }];
      view.emit('onTouch', { ...baseOf(element, event), type, touches, changedTouches: touches });
    };
    // A touch goes on when it leaves the component.
    (type === TouchType.Down ? element : document).addEventListener(name, listener as EventListener, { signal });
  }
};

const onKeyEvent: Feature = (view, signal) => {
  const listener = (event: KeyboardEvent): void => {
    const type = event.type === 'keydown' ? KeyType.Down : KeyType.Up;
    const keyText = `KEYCODE_${event.code
      .replace(/^(Key|Digit)/, '')
      .replace(/^Arrow/, 'DPAD_')
      .toUpperCase()}`;
    view.emit('onKeyEvent', { type, keyText, timestamp: Math.round(event.timeStamp * NS_PER_MS) });
  };
  view.element.addEventListener('keydown', listener, { signal });
  view.element.addEventListener('keyup', listener, { signal });
};

function whenResized(event: string): Feature {
  return (view, signal) => {
    const origin = { x: 0, y: 0 };
    let before: object = { width: 0, height: 0, position: origin, globalPosition: origin };
    const observer = new ResizeObserver(() => {
      // A covered page keeps its size on a device.
      if (!view.element.getClientRects().length) return;
      const now = areaOf(view.element);
      view.emit(event, before, now);
      before = now;
    });
    observer.observe(view.element, { box: 'border-box' });
    signal.addEventListener('abort', () => observer.disconnect());
  };
}

function whenFocusCrosses(event: string, name: 'focusin' | 'focusout'): Feature {
  return (view, signal) => {
    const listener = ({ relatedTarget }: FocusEvent): void => {
      if (!view.element.contains(relatedTarget as Node | null)) view.emit(event);
    };
    view.element.addEventListener(name, listener, { signal });
  };
}

export const eventFeatures: Record<string, Feature> = {
  onClick(view, signal) {
    const { element } = view;
    onActivate(view, signal, (event) =>
      view.emit('onClick', { ...baseOf(element, event), ...pointOf(element, event) }),
    );
  },
  onHover(view, signal) {
    const { element } = view;
    const listener = (event: Event): void =>
      view.emit('onHover', event.type === 'pointerenter', baseOf(element, event));
    element.addEventListener('pointerenter', listener, { signal });
    element.addEventListener('pointerleave', listener, { signal });
  },
  onTouch,
  onKeyEvent,
  onFocus: whenFocusCrosses('onFocus', 'focusin'),
  onBlur: whenFocusCrosses('onBlur', 'focusout'),
  onAreaChange: whenResized('onAreaChange'),
  onSizeChange: whenResized('onSizeChange'),
};
