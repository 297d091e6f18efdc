/** Gestures for those who have no fingers on the screen: keys for a tap and a long press, and Ctrl+wheel for a pinch. */

import { SourceType } from '../../enums.ts';
import { SourceTool } from '../../gestures/enums.ts';
import type { GestureEntry, GestureKind } from '../../gestures/protocol.ts';
import type { CallbackReference } from '../../protocol.ts';
import type { View } from '../component.ts';
import { claim, isControl } from '../elements.ts';
import type { Spot } from '../shared/events.ts';
import { clamp, isRecord, number, options } from '../values.ts';
import { gestureEventOf, inputOf, localPointOf } from './events.ts';

/** A wheel has no release, so a pause of this length ends its pinch. */
const WHEEL_END_MS = 200;
/** A touchpad's pinch comes as a wheel whose delta is this many times the logarithm of the scale. */
const DELTA_PER_SCALE = -100;
/** A mouse's notch is far larger than a touchpad's step. */
const MAX_DELTA = 20;

export function entriesOf(view: View, kind?: GestureKind): GestureEntry[] {
  const entries = view.all('gesture').filter((each): each is GestureEntry => isRecord(options(each).given));
  return entries.filter(({ gestureKind }) => !kind || gestureKind === kind);
}

/** Calls one of a gesture's callbacks, if it has that one. */
export function call(view: View, { given }: GestureEntry, callback: string, event: () => object): void {
  const reference = given[callback] as CallbackReference | undefined;
  if (reference?.$event) view.send(reference.$event, event());
}

function middleOf(element: Element): Spot {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { clientX: x + width / 2, clientY: y + height / 2 };
}

/** Enter and Space are the tap that needs the fewest presses. The menu key and Shift+F10 are a long press. */
export function addKeys(view: View, signal: AbortSignal): void {
  const { element } = view;
  const act = (entry: GestureEntry, cause: Event): void => {
    const spot = middleOf(element);
    const event = (): object => ({
      ...gestureEventOf(element, inputOf(element, cause, cause), [{ id: 0, ...spot }]),
      tapLocation: localPointOf(element, spot),
    });
    for (const callback of ['onAction', 'onActionEnd']) call(view, entry, callback, event);
  };
  const tap = (): GestureEntry | undefined => {
    const countOf = ({ given }: GestureEntry): number => number(given.count) ?? 1;
    return view.has('onClick') ? undefined : entriesOf(view, 'Tap').sort((a, b) => countOf(a) - countOf(b))[0];
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.target !== element || event.defaultPrevented) return;
    const isPress = (event.key === 'Enter' || event.key === ' ') && !isControl(element);
    const isMenu = event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey);
    const entry = isPress ? tap() : isMenu && entriesOf(view, 'LongPress')[0];
    if (!entry) return;
    event.preventDefault();
    act(entry, event);
  };
  // A screen reader, and a button's own keys, click with no pointer.
  const onClick = (event: MouseEvent): void => {
    const entry = !event.detail && event.target === element && tap();
    if (entry && claim(event)) act(entry, event);
  };
  element.addEventListener('keydown', onKey, { signal });
  element.addEventListener('click', onClick, { signal });
}

/** Returns the listener for `wheel`. */
export function wheelPinch(view: View): (event: WheelEvent) => void {
  const { element } = view;
  let scale = 1;
  let timer: ReturnType<typeof setTimeout> | undefined;
  return (wheel) => {
    const [entry] = entriesOf(view, 'Pinch');
    if (!entry || !wheel.ctrlKey || !claim(wheel)) return;
    wheel.preventDefault();
    const event = (): object => {
      const { clientX, clientY } = wheel;
      const input = { ...inputOf(element, wheel, wheel), source: SourceType.Mouse, sourceTool: SourceTool.MOUSE };
      const { x, y } = localPointOf(element, wheel);
      return {
        ...gestureEventOf(element, input, [{ id: 0, clientX, clientY }]),
        scale,
        pinchCenterX: x,
        pinchCenterY: y,
      };
    };
    if (timer === undefined) call(view, entry, 'onActionStart', event);
    scale *= Math.exp(clamp(wheel.deltaY, -MAX_DELTA, MAX_DELTA) / DELTA_PER_SCALE);
    call(view, entry, 'onActionUpdate', event);
    clearTimeout(timer);
    timer = setTimeout(() => {
      call(view, entry, 'onActionEnd', event);
      [scale, timer] = [1, undefined];
    }, WHEEL_END_MS);
  };
}
