import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import type { Pen } from './native.ts';

type Pixels = Pick<globalThis.ImageData, 'width' | 'height' | 'data'>;

const CHANNELS = 4;

/** What `getImageData` read, in device pixels, until the app asks for `data`. So putting it back loses no sharpness. */
const originals = /* @__PURE__ */ new WeakMap<object, Pixels>();

export const wholeNumber = (value: unknown): number => {
  const parsed = typeof value === 'string' ? Number.parseFloat(value) : Number(value);
  return Number.isFinite(parsed) ? Math.trunc(parsed) : 0;
};

/** It has one pixel to a vp, as `vp2px` says. */
export class ImageData {
  readonly width: number;
  readonly height: number;
  #data: Uint8ClampedArray<ArrayBuffer> | undefined;

  constructor(width: number, height: number, data?: Uint8ClampedArray<ArrayBuffer>) {
    this.width = Math.abs(wholeNumber(width));
    this.height = Math.abs(wholeNumber(height));
    this.#data = data;
    keepAsIs('ImageData', this);
  }

  get data(): Uint8ClampedArray<ArrayBuffer> {
    if (this.#data) return this.#data;
    this.#data = new Uint8ClampedArray(this.width * this.height * CHANNELS);
    const original = originals.get(this);
    if (original) resample(original, this);
    originals.delete(this);
    return this.#data;
  }
}

export function readPixels(pen: Pen | undefined, ratio: number, area: unknown[]): ImageData {
  const [x, y, width, height] = area.map(wholeNumber);
  const image = new ImageData(width, height);
  const [left, top, across, down] = [x, y, width, height].map((length) => Math.round(length * ratio));
  if (pen && across && down) originals.set(image, pen.getImageData(left, top, across, down));
  return image;
}

/** A copy as of now. */
export function pixelsOf(image: ImageData): Pixels {
  return originals.get(image) ?? { width: image.width, height: image.height, data: image.data.slice() };
}

/** `place` is the corner, and then perhaps the part of the image to put. */
export function writePixels(pen: Pen, ratio: number, image: ImageData, pixels: Pixels, place: unknown[]): void {
  const scaled = (length: unknown): number => Math.round(wholeNumber(length) * ratio);
  const target = pen.createImageData(scaled(image.width), scaled(image.height));
  resample(pixels, target);
  const [x = 0, y = 0, left = 0, top = 0, width = target.width, height = target.height] = place.map(scaled);
  pen.putImageData(target, x, y, left, top, width, height);
}

/** Takes the nearest pixel, so that no colour appears which was not drawn. */
function resample(from: Pixels, to: Pixels): void {
  const [source, target] = [from.data, to.data];
  let at = 0;
  for (let y = 0; y < to.height; y++) {
    const row = Math.floor(((y + 0.5) * from.height) / to.height) * from.width;
    for (let x = 0; x < to.width; x++) {
      const pixel = (row + Math.floor(((x + 0.5) * from.width) / to.width)) * CHANNELS;
      for (let channel = 0; channel < CHANNELS; channel++) target[at++] = source[pixel + channel];
    }
  }
}
