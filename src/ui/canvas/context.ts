import { refusal } from '../refusal.ts';
import { DrawingState } from './drawing-state.ts';
import { CanvasRenderer } from './renderer.ts';

/** A browser always smooths edges, so this has no effect. */
export class RenderingContextSettings {
  antialias: boolean;

  constructor(antialias = false) {
    this.antialias = antialias;
  }
}

/** What the Canvas that shows a context needs of it. */
export interface Easel {
  readonly drawing: DrawingState;
  readonly attachListeners: Record<string, Set<() => void>>;
  /** The Canvas that shows it. */
  shownBy?: object;
}

const easels = /* @__PURE__ */ new WeakMap<object, Easel>();

export function easelOf(context: unknown): Easel | undefined {
  return easels.get(context as object);
}

export class CanvasRenderingContext2D extends CanvasRenderer {
  readonly #easel: Easel;

  constructor() {
    const drawing = new DrawingState();
    super('CanvasRenderingContext2D', () => drawing);
    this.#easel = { drawing, attachListeners: { onAttach: new Set(), onDetach: new Set() } };
    easels.set(this, this.#easel);
  }

  get width(): number {
    return this.#easel.drawing.sheet.width;
  }

  get height(): number {
    return this.#easel.drawing.sheet.height;
  }

  get canvas(): never {
    throw refusal("A context's canvas", 'Read its width and height, or set attributes on the Canvas.');
  }

  on(type: 'onAttach' | 'onDetach', listener: () => void): void {
    this.#easel.attachListeners[type]?.add(listener);
  }

  off(type: 'onAttach' | 'onDetach', listener?: () => void): void {
    if (listener) this.#easel.attachListeners[type]?.delete(listener);
    else this.#easel.attachListeners[type]?.clear();
  }

  startImageAnalyzer(): Promise<never> {
    return Promise.reject(refusal('startImageAnalyzer', 'It needs a service of the device.'));
  }

  stopImageAnalyzer(): void {}
}
