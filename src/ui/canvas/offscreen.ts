import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { DrawingState } from './drawing-state.ts';
import { ImageBitmap, Picture } from './image-bitmap.ts';
import { CanvasRenderer } from './renderer.ts';

/** A worker is not told the screen's ratio. Until a Canvas has reported it, this is sharp on most screens. */
let screenRatio = 2;

export function noteScreenRatio(ratio: number): void {
  screenRatio = ratio;
}

const lengthOf = (value: number): number => (Number.isFinite(value) && value > 0 ? value : 0);

const resizers = /* @__PURE__ */ new WeakMap<object, (width: number, height: number) => void>();

export class OffscreenCanvasRenderingContext2D extends CanvasRenderer {
  readonly #use: () => DrawingState;

  constructor(width: number, height: number) {
    const drawing = new DrawingState();
    // It gets its pixels at the first use, by when the screen's ratio is usually known.
    let wanted: number[] | undefined = [width, height];
    const use = (): DrawingState => {
      if (wanted) drawing.setExtent(lengthOf(wanted[0]), lengthOf(wanted[1]), screenRatio);
      wanted = undefined;
      return drawing;
    };
    super('OffscreenCanvasRenderingContext2D', use);
    this.#use = use;
    resizers.set(this, (...size) => {
      wanted = size;
    });
  }

  /** Takes the pixels, and leaves the canvas clear. */
  transferToImageBitmap(): ImageBitmap {
    const { sheet } = this.#use();
    const picture = Object.assign(new Picture(), { pixelRatio: sheet.pixelRatio });
    picture.knownExtent = [sheet.width, sheet.height];
    sheet.addStep(({ canvas }) => {
      picture.decoded = canvas.transferToImageBitmap();
    });
    picture.decoding = sheet.whenDrawn()?.then(() => {
      picture.decoding = undefined;
    });
    return new ImageBitmap(picture);
  }
}

export class OffscreenCanvas {
  #width: number;
  #height: number;
  readonly #context: OffscreenCanvasRenderingContext2D;

  constructor(width: number, height: number) {
    [this.#width, this.#height] = [width, height];
    this.#context = new OffscreenCanvasRenderingContext2D(width, height);
    keepAsIs('OffscreenCanvas', this);
  }

  get width(): number {
    return this.#width;
  }

  set width(width: number) {
    this.#resize(width, this.#height);
  }

  get height(): number {
    return this.#height;
  }

  set height(height: number) {
    this.#resize(this.#width, height);
  }

  getContext(type: '2d'): OffscreenCanvasRenderingContext2D | undefined {
    return type === '2d' ? this.#context : undefined;
  }

  transferToImageBitmap(): ImageBitmap {
    return this.#context.transferToImageBitmap();
  }

  #resize(width: number, height: number): void {
    [this.#width, this.#height] = [width, height];
    resizers.get(this.#context)?.(width, height);
  }
}
