/** What events carry: plain data, in the shape that ArkUI gives it. */

import { SourceType } from '../../enums.ts';

export const NS_PER_MS = 1e6;

/** A place in the browser's viewport. */
export type Spot = Pick<MouseEvent, 'clientX' | 'clientY'>;

/** The same place, within a component, its window and the display. */
export type Point = Record<'x' | 'y' | `${'window' | 'screen' | 'display'}${'X' | 'Y'}`, number>;

function windowBox(element: Element): DOMRect {
  return (element.closest('.ark-Root') ?? element).getBoundingClientRect();
}

export function areaOf(element: HTMLElement): object {
  const { x, y, width, height } = element.getBoundingClientRect();
  const window = windowBox(element);
  const position = { x: element.offsetLeft, y: element.offsetTop };
  return { width, height, position, globalPosition: { x: x - window.x, y: y - window.y } };
}

export function pointOf(element: Element, { clientX, clientY }: Spot): Point {
  const [own, window] = [element.getBoundingClientRect(), windowBox(element)];
  const [windowX, windowY] = [clientX - window.x, clientY - window.y];
  const inWindow = { windowX, windowY, screenX: windowX, screenY: windowY };
  return { x: clientX - own.x, y: clientY - own.y, ...inWindow, displayX: clientX, displayY: clientY };
}

export function baseOf(element: HTMLElement, event: Event): object {
  const pointer = (event as Partial<PointerEvent>).pointerType;
  const source = pointer === 'mouse' ? SourceType.Mouse : pointer ? SourceType.TouchScreen : SourceType.Keyboard;
  return { timestamp: Math.round(event.timeStamp * NS_PER_MS), source, target: { area: areaOf(element) } };
}
