const VERTICAL = { start: 'Top', end: 'Bottom', size: 'Height', gap: 'rowGap' } as const;
const HORIZONTAL = { start: 'Left', end: 'Right', size: 'Width', gap: 'columnGap' } as const;

/**
 * Measures along the direction in which a container scrolls. Distances grow from its first item towards its last, also
 * from right to left. They come from the layout alone, so a transform or an animation does not disturb them.
 */
export class Axis {
  readonly names: typeof VERTICAL | typeof HORIZONTAL;
  readonly #sign: number;

  constructor(container: HTMLElement) {
    const isHorizontal = container.matches('[data-horizontal], [data-rows]:not([data-columns])');
    this.names = isHorizontal ? HORIZONTAL : VERTICAL;
    this.#sign = isHorizontal && getComputedStyle(container).direction === 'rtl' ? -1 : 1;
  }

  get isHorizontal(): boolean {
    return this.names === HORIZONTAL;
  }

  offsetOf(scroller: Element): number {
    return this.#sign * scroller[`scroll${this.names.start}`];
  }

  maxOffsetOf(scroller: Element): number {
    return scroller[`scroll${this.names.size}`] - this.viewSizeOf(scroller);
  }

  viewSizeOf(scroller: Element): number {
    return scroller[`client${this.names.size}`];
  }

  scrollTo(scroller: Element, offset: number, isSmooth = false): void {
    const side = this.names.start.toLowerCase();
    scroller.scrollTo({ [side]: this.#sign * offset, behavior: isSmooth ? 'smooth' : 'instant' });
  }

  /** Where an element starts and ends in the scroller's content, with its margins. */
  spanOf(element: HTMLElement, scroller: HTMLElement): [start: number, end: number] {
    const { start, end, size } = this.names;
    const style = getComputedStyle(element);
    const edge = this.#edgeOf(element) - this.#edgeOf(scroller) - scroller[`client${start}`];
    const near = edge - (Number.parseFloat(style[`margin${start}`]) || 0);
    const far = edge + element[`offset${size}`] + (Number.parseFloat(style[`margin${end}`]) || 0);
    return this.#sign > 0 ? [near, far] : [this.viewSizeOf(scroller) - far, this.viewSizeOf(scroller) - near];
  }

  #edgeOf(element: HTMLElement): number {
    const { start } = this.names;
    const parent = element.offsetParent as HTMLElement | null;
    return element[`offset${start}`] + (parent ? parent[`client${start}`] + this.#edgeOf(parent) : 0);
  }
}
