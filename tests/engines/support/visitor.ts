import { expect } from 'vitest';
import type { Controls, Key } from './controls.ts';

type Point = [x: number, y: number];

const DRAG_STEPS = 4;

/** Runs in the page. A target is a selector that starts with `.` or `[`, or else the whole text of an element. */
function find(target: string): Element | undefined {
  const isSelector = /^[.[]/.test(target);
  return [...document.querySelectorAll(isSelector ? target : '.ark-window-content *')].findLast(
    (each) => (isSelector || each.textContent === target) && each.checkVisibility(),
  );
}

/** Runs in the page. Gives nothing while the target moves, or while a press there would go to something else. */
function restingMiddleOf(target: string): Point | undefined {
  const element = find(target);
  const moves = ({ effect, playState }): boolean => playState === 'running' && effect.target.contains(element);
  if (!element || document.getAnimations().some(moves)) return undefined;
  const { x, y, width, height } = element.getBoundingClientRect();
  const middle: Point = [Math.round(x + width / 2), Math.round(y + height / 2)];
  return element.contains(document.elementFromPoint(...middle)) ? middle : undefined;
}

/** Runs in the page. */
async function colorAt([png, x, y]: [string, ...Point]): Promise<number[]> {
  const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (each) => each.charCodeAt(0))]));
  const pen = new OffscreenCanvas(1, 1).getContext('2d');
  pen.drawImage(picture, -x, -y);
  return [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)];
}

/** Uses a page with the mouse and the keyboard, in any engine. */
export class Visitor {
  readonly controls: Controls;

  constructor(controls: Controls) {
    this.controls = controls;
  }

  /** `work` is sent as source text, so it can use only its arguments: one value of your own, and `find`. */
  run(work, argument?) {
    return this.controls.evaluate(`((find) => (${work})(${JSON.stringify(argument)}, find))(${find})`);
  }

  shows(target: string) {
    return this.run((target, find) => Boolean(find(target)), target);
  }

  see(target: string) {
    return expect.poll(() => this.shows(target), { message: `"${target}" shows` }).toBe(true);
  }

  miss(target: string) {
    return expect.poll(() => this.shows(target), { message: `"${target}" has gone` }).toBe(false);
  }

  /** The name of what has the focus. */
  focus() {
    return this.run(() => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent);
  }

  /** The colour on the screen in the middle of the target. */
  async colorOf(target: string) {
    const middle = await this.middleOf(target);
    return this.run(colorAt, [await this.controls.screenshot(), ...middle]);
  }

  async middleOf(target: string): Promise<Point> {
    let middle: Point | undefined;
    const look = async () => (middle = (await this.run(restingMiddleOf, target)) as Point | undefined);
    await expect.poll(look, { message: `"${target}" can be pressed` }).toBeTruthy();
    return middle;
  }

  async click(target: string) {
    await this.controls.move(...(await this.middleOf(target)));
    await this.controls.button('down');
    await this.controls.button('up');
  }

  /** Presses the middle of the target, moves by this much, and lets go after `meanwhile`. */
  async drag(target: string, dx: number, dy: number, meanwhile?: () => Promise<unknown>) {
    const [x, y] = await this.middleOf(target);
    await this.controls.move(x, y);
    await this.controls.button('down');
    for (let step = 1; step <= DRAG_STEPS; step++) {
      await this.controls.move(Math.round(x + (dx * step) / DRAG_STEPS), Math.round(y + (dy * step) / DRAG_STEPS));
    }
    await meanwhile?.();
    await this.controls.button('up');
  }

  /** Holds these keys down together. */
  async press(...keys: Key[]) {
    for (const key of keys) await this.controls.key('down', key);
    for (const key of keys.toReversed()) await this.controls.key('up', key);
  }
}
