/** What touch and gesture events carry, in the shape that ArkUI gives it. */

import { SourceTool } from '../../gestures/enums.ts';
import { baseOf, NS_PER_MS, type Point, pointOf, type Spot } from '../shared/events.ts';
import { pick } from '../values.ts';
import type { Contact } from './contact.ts';

const TOOLS = { touch: SourceTool.Finger, pen: SourceTool.Pen, mouse: SourceTool.MOUSE };

/** A gesture's event has every field, whatever its kind. */
const AT_REST = {
  repeat: false,
  offsetX: 0,
  offsetY: 0,
  velocityX: 0,
  velocityY: 0,
  velocity: 0,
  angle: 0,
  speed: 0,
  scale: 1,
  pinchCenterX: 0,
  pinchCenterY: 0,
};

export function toolOf(event: Event): number {
  return pick(TOOLS, (event as Partial<PointerEvent>).pointerType) ?? SourceTool.Unknown;
}

/** Its `x` and `y` are in the element's own units, however that is scaled. */
export function localPointOf(element: HTMLElement, spot: Spot): Point {
  const [point, { width, height }] = [pointOf(element, spot), element.getBoundingClientRect()];
  // The layout's size is rounded, so a difference of less than one is no scaling.
  const ratio = (own: number, drawn: number): number => (drawn && Math.abs(own - drawn) >= 1 ? own / drawn : 1);
  return { ...point, x: point.x * ratio(element.offsetWidth, width), y: point.y * ratio(element.offsetHeight, height) };
}

/** `down` tells of the device, and `latest` of the time. */
export function inputOf(element: HTMLElement, down: Event, latest: Event): object {
  const { pressure = 0, tiltX = 0, tiltY = 0 } = latest as Partial<PointerEvent>;
  const timestamp = Math.round(latest.timeStamp * NS_PER_MS);
  return { ...baseOf(element, down), timestamp, sourceTool: toolOf(down), pressure, tiltX, tiltY };
}

export function gestureEventOf(
  element: HTMLElement,
  input: object,
  fingers: readonly (Spot & Pick<Contact, 'id'>)[],
): object {
  const fingerList = fingers.map((finger) => {
    const { x, y, windowX, windowY, displayX, displayY } = localPointOf(element, finger);
    return { id: finger.id, localX: x, localY: y, globalX: windowX, globalY: windowY, displayX, displayY };
  });
  return { ...input, ...AT_REST, fingerList, fingerInfos: fingerList };
}

export function centreOf(spots: readonly Spot[]): Spot {
  const mean = (axis: keyof Spot): number => spots.reduce((sum, spot) => sum + spot[axis], 0) / spots.length;
  return { clientX: mean('clientX'), clientY: mean('clientY') };
}

export function distanceBetween(a: Spot, b: Spot): number {
  return Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
}
