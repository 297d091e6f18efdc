/** What a shape can be filled or stroked with. */

import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { color, options } from '../dom/values.ts';
import type { Picture } from './image-bitmap.ts';
import { domMatrixOf, Matrix2D } from './matrix.ts';
import { leniently, type Pen, sparePen } from './native.ts';

type NativePaint = string | globalThis.CanvasGradient | globalThis.CanvasPattern;

interface Paint {
  /** Undefined for a value that is not valid, which leaves the style as it was. */
  nativePaint(): NativePaint | undefined;
  decoding?: Promise<unknown>;
}

const paints = /* @__PURE__ */ new WeakMap<object, () => Paint>();

export function paintOf(value: unknown): Paint {
  return paints.get(value as object)?.() ?? { nativePaint: () => color(value) };
}

export class CanvasGradient {
  readonly #native: globalThis.CanvasGradient | undefined;

  /** `create` makes the browser's gradient from `numbers`. One that is not finite leaves the gradient without effect. */
  constructor(numbers: number[] = [], create?: (pen: Pen) => globalThis.CanvasGradient) {
    const pen = sparePen();
    this.#native = pen && numbers.every((each) => Number.isFinite(+each)) ? leniently(() => create?.(pen)) : undefined;
    paints.set(keepAsIs('CanvasGradient', this), () => ({ nativePaint: () => this.#native }));
  }

  /** A ColorMetrics has its colour as its `value`. */
  addColorStop(offset: number, value: unknown): void {
    if (Number.isFinite(offset))
      leniently(() => this.#native?.addColorStop(offset, color(options(value).value ?? value) ?? ''));
  }
}

export class CanvasPattern {
  #transform = new Matrix2D();
  #apply: (() => void) | undefined;

  constructor(picture: Picture, repetition: string | null) {
    let native: globalThis.CanvasPattern | null | undefined;
    const nativePaint = (): NativePaint | undefined => {
      if (!picture.decoded) return 'transparent';
      // A browser has neither `clamp` nor `mirror`.
      const nearest = /^(no-repeat|repeat-[xy])$/.exec(String(repetition).replace('clamp', 'no-repeat'))?.[0];
      native ??= sparePen()?.createPattern(picture.decoded, nearest ?? 'repeat');
      this.#apply = () => {
        const toVp = 1 / picture.pixelRatio;
        native?.setTransform(domMatrixOf(new Matrix2D().scale(toVp, toVp).multiply(this.#transform)));
      };
      this.#apply();
      return native ?? undefined;
    };
    paints.set(keepAsIs('CanvasPattern', this), () => ({ nativePaint, decoding: picture.decoding }));
  }

  setTransform(transform?: Matrix2D): void {
    this.#transform = new Matrix2D().multiply(transform);
    this.#apply?.();
  }
}
