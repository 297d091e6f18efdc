import { claim, create } from '../elements.ts';
import { keepFromSelecting } from './selection.ts';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -10, ArrowRight: 10 };

/**
 * A vertical line that the pointer or the arrow keys move. `begin` is called at the start of each move, and returns
 * what to call with the distance to the right from there.
 */
export function splitter(label: string, begin: () => (distance: number) => void): HTMLElement {
  const element = create('div', 'ark-splitter');
  let drag: { from: number; move(distance: number): void } | undefined;
  element.setAttribute('role', 'separator');
  element.setAttribute('aria-orientation', 'vertical');
  element.setAttribute('aria-label', label);
  element.addEventListener('pointerdown', keepFromSelecting);
  element.addEventListener('pointerdown', ({ button, clientX, pointerId }) => {
    if (button) return;
    drag = { from: clientX, move: begin() };
    element.setPointerCapture(pointerId);
  });
  element.addEventListener('pointermove', ({ clientX }) => drag?.move(clientX - drag.from));
  element.addEventListener('lostpointercapture', () => {
    drag = undefined;
  });
  element.addEventListener('click', claim);
  element.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    begin()(KEY_STEPS[event.key]);
  });
  return element;
}
