import { messageOf } from '../../core/base/errors.ts';
import { warn } from '../../core/base/reporter.ts';
import { leniently, newPen, type Pen } from './native.ts';

/** One call on the browser's context. `ratio` is the number of device pixels to a vp. */
export type Step = (pen: Pen, ratio: number) => void;

/** Bounds the memory of a Canvas that is drawn on while it has no size. */
const MAX_STEPS_BEFORE_LAYOUT = 20_000;
/** In device pixels. A browser draws nothing on a canvas that is much larger. */
const [MAX_SIDE, MAX_AREA] = [32_767, 8192 * 8192];

/** The screen's ratio, or the highest at which that size still fits. */
function ratioFor(width: number, height: number, screenRatio: number): number {
  const ratio = Math.min(screenRatio, MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_AREA / (width * height)));
  if (ratio < Math.min(screenRatio, 1)) {
    warn(`A canvas of ${width} by ${height} vp is larger than a browser draws, so it is blurred. Make it smaller.`);
  }
  return ratio;
}

/**
 * The pixels of a context. ArkUI decodes an image at once and a browser takes time, so a step that needs an image
 * waits for it here, and so do all steps after it.
 */
export class Sheet {
  /** In vp. */
  width = 0;
  height = 0;
  pixelRatio = 1;
  /** Called after each step that may have changed pixels. */
  onPainted: (() => void) | undefined;
  /** The canvas itself, and then each layer that `saveLayer` has opened. */
  #pens: Pen[] = [];
  #waiting: (Step | Promise<unknown>)[] = [];
  #awaitsLayout = false;
  #hasDropped = false;
  /** Ends each wait of `whenDrawn`. A change of size drops their steps, and so ends them all. */
  #waits: (() => void)[] = [];

  get basePen(): Pen | undefined {
    return this.#pens[0];
  }

  /** Whether some steps have not been drawn yet. */
  get isLagging(): boolean {
    return this.#awaitsLayout || this.#waiting.length > 0;
  }

  /** Keeps the steps from now on until the next `setExtent`. */
  awaitLayout(): void {
    this.#awaitsLayout = true;
  }

  /** Clears it. `prepare` sets up the new context, and gives its styles back to one that has been drawn on. */
  setExtent(width: number, height: number, screenRatio: number, prepare: Step): void {
    const ratio = ratioFor(width, height, screenRatio);
    for (const end of this.#waits.splice(0)) end();
    const kept = this.#awaitsLayout ? this.#waiting : [];
    [this.width, this.height, this.pixelRatio] = [width, height, ratio];
    const pen = newPen(Math.round(width * ratio), Math.round(height * ratio));
    this.#pens = pen ? [pen] : [];
    this.#awaitsLayout = false;
    this.#waiting = [prepare, ...kept];
    this.#catchUp(this.#waiting);
    this.onPainted?.();
  }

  /** `needed` never rejects. */
  addStep(step: Step, needed?: Promise<unknown>): void {
    const wasLagging = this.isLagging;
    if (!wasLagging && !needed) {
      this.#run(step);
      return;
    }
    if (this.#awaitsLayout && this.#waiting.length > MAX_STEPS_BEFORE_LAYOUT) {
      if (!this.#hasDropped) warn('A Canvas that has not been displayed yet drops further calls. Draw in onReady.');
      this.#hasDropped = true;
      return;
    }
    if (needed) this.#waiting.push(needed);
    this.#waiting.push(step);
    if (!wasLagging) this.#catchUp(this.#waiting);
  }

  /** Settles when the steps so far have been drawn. Undefined if they have been. */
  whenDrawn(): Promise<void> | undefined {
    if (!this.isLagging) return undefined;
    return new Promise((resolve) => {
      this.#waits.push(resolve);
      this.addStep(() => this.#waits.shift()?.());
    });
  }

  openLayer(prepare: Step): void {
    this.addStep(({ canvas }) => {
      const layer = newPen(canvas.width, canvas.height) as Pen;
      this.#pens.push(layer);
      prepare(layer, this.pixelRatio);
    });
  }

  /** The layer is laid on with the alpha and the composite operation that were set when it was opened. */
  closeLayer(): void {
    this.addStep(({ canvas }) => {
      if (this.#pens.length < 2) return;
      this.#pens.pop();
      const below = this.#pens.at(-1) as Pen;
      below.save();
      below.resetTransform();
      // The layer's content was drawn with the shadow and the filter, which must not apply a second time.
      Object.assign(below, { shadowColor: 'transparent', filter: 'none' });
      below.drawImage(canvas, 0, 0);
      below.restore();
      this.onPainted?.();
    });
  }

  #run(step: Step): void {
    const pen = this.#pens.at(-1);
    if (pen) leniently(() => step(pen, this.pixelRatio));
  }

  #catchUp(steps: (Step | Promise<unknown>)[]): void {
    // A change of size has dropped them.
    if (steps !== this.#waiting) return;
    let done = 0;
    for (const step of steps) {
      if (typeof step !== 'function') {
        steps.splice(0, done);
        step.then(() => steps.shift() && this.#catchUp(steps));
        return;
      }
      done++;
      try {
        this.#run(step);
      } catch (error) {
        warn(`A call on a canvas was skipped: ${messageOf(error)}`);
      }
    }
    steps.length = 0;
  }
}
