/**
 * Moves a Swiper's pages. The current ones are laid out as always. Those that show beside them, during a drag or a turn
 * or in a margin, are placed outside the box of the pages, and the whole box is translated.
 */

import { easingOf } from '../../animation/easing.ts';
import { Curve } from '../../enums.ts';
import { mayAnimate, supported } from '../animation/play.ts';
import type { View } from '../component.ts';
import { clamp, number } from '../values.ts';

const DURATION_MS = 400;

export const SLIDES_CSS = `
  & > .ark-swiper-pages > .ark[data-beside] {
    --ark-step: calc((100% + var(--ark-space)) / var(--ark-shown));
    --ark-near: calc(var(--ark-place) * var(--ark-step));
    --ark-far: calc(100% + var(--ark-space) - (var(--ark-place) + 1) * var(--ark-step));
    position: absolute; inset-block: 0; inset-inline: var(--ark-near) var(--ark-far); pointer-events: none;
  }
  /* The pages beside the current one take no pointer events, so this catches a drag that starts over them. */
  & > .ark-swiper-pages:has(> [data-beside])::before { content: ''; position: absolute; inset: 0 -100vw; }
  &[data-vertical] > .ark-swiper-pages:has(> [data-beside])::before { inset: -100vh 0; }
  &:not([data-vertical]) > .ark-swiper-pages > .ark[data-beside] {
    width: -moz-available !important; width: -webkit-fill-available !important;
    &:is(img):not([data-tall]) { height: 100%; }
  }
  &[data-vertical] > .ark-swiper-pages > .ark[data-beside] {
    inset-block: var(--ark-near) var(--ark-far); inset-inline: 0; height: auto !important;
    &:is(img) { height: calc(var(--ark-step) - var(--ark-space)) !important; }
  }`;

export function displayCount(given: unknown): number {
  return Math.max(Math.trunc(number(given) ?? 1), 1);
}

export class Slides {
  /** By index: the places of the pages that a turn has moved out, counted from the first current page. */
  left = new Map<number, number>();
  /** How far a drag has moved the pages, where a positive offset uncovers the earlier ones. */
  dragged = 0;
  readonly #view: View;
  readonly #pages: HTMLElement;
  readonly #redraw: () => void;
  readonly #onRest: () => void;
  #running: Animation | undefined;
  /** The page that the running animation leads to. */
  #target: number | undefined;

  constructor(view: View, pages: HTMLElement, redraw: () => void, onRest: () => void) {
    this.#view = view;
    this.#pages = pages;
    this.#redraw = redraw;
    this.#onRest = onRest;
  }

  get isMoving(): boolean {
    return this.dragged !== 0 || this.#running !== undefined;
  }

  /** The direction on the screen in which the indexes rise. */
  get heading(): [x: number, y: number] {
    if (this.#view.get('vertical') === true) return [0, 1];
    return [getComputedStyle(this.#pages).direction === 'rtl' ? -1 : 1, 0];
  }

  drag(index: number, offset: number): void {
    const step = this.#step();
    if (this.#running) this.finish();
    const side = Math.sign(this.dragged);
    this.dragged = step ? clamp(offset, -step, step) : offset;
    this.#pages.style.translate = this.#translation(this.dragged);
    if (Math.sign(this.dragged) !== side) this.#redraw();
    this.#view.emit('onGestureSwipe', index, { currentOffset: this.dragged, targetOffset: 0, velocity: 0 });
  }

  /** Slides from where the pages are now. They move `by` places, or jump if that is undefined. */
  turn(from: number, to: number, by: number | undefined, count: number, velocity = 0): void {
    const view = this.#view;
    const shown = displayCount(view.get('displayCount'));
    const places = clamp(by ?? 0, -shown, shown);
    const [currentOffset, targetOffset] = [this.#offset(), -places * this.#step() || 0];
    const current = Array.from({ length: shown }, (_, place) => [(from + place) % count, place]);
    const showing = [...this.left, ...current].map(([index, place]): [number, number] => [index, place - places]);
    const curve = easingOf(view.get('curve'), Curve.Friction);
    const duration = curve.duration ?? Math.max(number(view.get('duration')) ?? DURATION_MS, 0);
    this.dragged = 0;
    this.#pages.style.translate = '';
    this.finish();
    if (by === undefined || !duration) return;
    this.#target = to;
    view.emit('onAnimationStart', from, to, { currentOffset, targetOffset, velocity });
    if (!mayAnimate(this.#pages)) return;
    const keyframes = [currentOffset - targetOffset, 0].map((offset) => ({ translate: this.#translation(offset) }));
    const running = this.#pages.animate(keyframes, { duration, easing: supported(curve.css) });
    // Its promise settles in a hidden tab too, where its event would wait for the next paint.
    Promise.allSettled([running.finished]).then(() => this.#running === running && this.finish());
    this.#running = running;
    this.left = new Map(showing.filter(([, place]) => place < 0 || place >= shown));
    this.#redraw();
  }

  /** Follows `turn` and the events of the change, and ends a turn that has no animation. */
  turned(): void {
    if (!this.#running) this.finish();
  }

  finish(): void {
    const target = this.#target;
    this.#running?.cancel();
    this.#running = this.#target = undefined;
    this.left.clear();
    this.#redraw();
    this.#onRest();
    if (target !== undefined)
      this.#view.emit('onAnimationEnd', target, { currentOffset: 0, targetOffset: 0, velocity: 0 });
  }

  /** From one page to the next, in px. */
  #step(): number {
    const [{ clientWidth, clientHeight }, { rowGap }] = [this.#pages, getComputedStyle(this.#pages)];
    const extent = this.heading[1] ? clientHeight : clientWidth;
    return (extent + (number(rowGap) ?? 0)) / displayCount(this.#view.get('displayCount'));
  }

  #offset(): number {
    if (!this.#running) return this.dragged;
    const [x = 0, y = 0] = getComputedStyle(this.#pages).translate.split(' ').map(number);
    return x * this.heading[0] + y * this.heading[1];
  }

  #translation(offset: number): string {
    return this.heading.map((part) => `${part * offset}px`).join(' ');
  }
}
