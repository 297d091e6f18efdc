import { badArgument } from '../../core/base/errors.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import { type Easel, easelOf } from './context.ts';
import { ownImagesDecoded } from './image-bitmap.ts';
import { newPen, type Pen } from './native.ts';
import { noteScreenRatio } from './offscreen.ts';

type Layout = [width: number, height: number, ratio: number];

/**
 * Gives its context the size that the page reports, and sends the page a copy of the pixels with each frame in which
 * they have changed. The next copy waits until the page has shown the last, so a busy page is sent fewer.
 */
export class Canvas extends BuiltIn {
  #easel: Easel | undefined;
  #layout: Layout | undefined;
  #isStale = false;
  #inFlight: ImageBitmap | undefined;
  #copier: Pen | undefined;

  protected override described(call: Call): void {
    const [context] = call.attributes.args;
    const easel = easelOf(context);
    if (context && !easel) throw badArgument('The argument of Canvas', 'a CanvasRenderingContext2D', context);
    if (easel === this.#easel) return;
    this.#release();
    this.#easel = easel;
    if (!easel) return;
    easel.shownBy = this;
    easel.drawing.sheet.onPainted = () => this.#painted();
    easel.drawing.awaitLayout();
    this.#announce(easel, 'onAttach');
    if (this.#layout) this.scene.scheduler.afterPass(() => this.#start());
  }

  override handle(event: string, args: unknown[]): void {
    if (event === 'laidOut') {
      this.#layout = args as Layout;
      noteScreenRatio(this.#layout[2]);
      this.#start();
    } else if (event === 'pictureShown') {
      this.#inFlight?.close();
      this.#inFlight = undefined;
      if (this.#isStale) this.scene.scheduler.afterPass(() => this.#sendPicture());
    } else {
      super.handle(event, args);
    }
  }

  override destroy(): void {
    super.destroy();
    this.#release();
    this.#inFlight?.close();
  }

  #start(): void {
    const layout = this.#layout as Layout;
    if (this.#easel?.shownBy === this) this.#easel.drawing.setExtent(...layout);
    const ready = (): void => {
      if (layout === this.#layout && !this.isDestroyed) this.emit('onReady');
    };
    // On a device, an ImageBitmap in a field has its size and its pixels by now.
    const decoded = ownImagesDecoded();
    if (decoded) decoded.then(() => this.scene.scheduler.afterPass(ready));
    else ready();
  }

  #painted(): void {
    if (this.#isStale) return;
    this.#isStale = true;
    this.scene.scheduler.afterPass(() => this.#sendPicture());
  }

  #sendPicture(): void {
    if (this.#inFlight || !this.#isStale) return;
    this.#isStale = false;
    const canvas = this.#easel?.drawing.sheet.basePen?.canvas;
    if (!canvas || !this.#layout) return;
    // Taking a bitmap from the canvas itself would clear it.
    if (this.#copier?.canvas.width !== canvas.width || this.#copier.canvas.height !== canvas.height) {
      this.#copier = newPen(canvas.width, canvas.height) as Pen;
    }
    this.#copier.drawImage(canvas, 0, 0);
    this.#inFlight = this.#copier.canvas.transferToImageBitmap();
    this.scene.surface.send(['command', this.id, 'showPicture', [this.#inFlight]]);
  }

  #release(): void {
    const easel = this.#easel;
    this.#easel = undefined;
    // The context may have gone on to another Canvas, as when an `if` switches between two.
    if (easel?.shownBy !== this) return;
    easel.shownBy = easel.drawing.sheet.onPainted = undefined;
    easel.drawing.setExtent(0, 0, 1);
    this.#announce(easel, 'onDetach');
  }

  #announce({ attachListeners }: Easel, event: string): void {
    for (const listener of [...attachListeners[event]]) this.guard(listener, `The context's ${event}`);
  }
}
