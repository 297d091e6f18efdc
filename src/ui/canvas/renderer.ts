import { warn } from '../../core/base/reporter.ts';
import { refusal } from '../refusal.ts';
import type { DrawingState } from './drawing-state.ts';
import { type ImageBitmap, pictureOf } from './image-bitmap.ts';
import { ImageData, pixelsOf, readPixels, writePixels } from './image-data.ts';
import { type Affine, affineOf, IDENTITY, Matrix2D, product, rotationBy, setAffine } from './matrix.ts';
import { hasNull, sparePen } from './native.ts';
import { CanvasGradient, CanvasPattern } from './paints.ts';
import { CanvasPath, nativePathOf, Path2D } from './path.ts';
import { dataUrlOf } from './png.ts';
import type { Step } from './sheet.ts';
import { DEFAULT_STYLES, type Styles, styleStep } from './styles.ts';

const TEXT_STYLES = ['font', 'letterSpacing', 'textAlign', 'textBaseline', 'direction'] as const;
const METRICS =
  'width actualBoundingBoxAscent actualBoundingBoxDescent actualBoundingBoxLeft actualBoundingBoxRight ' +
  'alphabeticBaseline emHeightAscent emHeightDescent fontBoundingBoxAscent fontBoundingBoxDescent ' +
  'hangingBaseline ideographicBaseline';
const NO_PIXEL_MAP = 'There is no PixelMap. Use getImageData and putImageData.';

/** What the context of a Canvas and that of an OffscreenCanvas share. Its properties are those of `Styles`. */
export class CanvasRenderer extends CanvasPath {
  readonly #use: () => DrawingState;

  constructor(tag: string, use: () => DrawingState) {
    super(tag, (segment) => use().sheet.addStep(segment));
    this.#use = use;
    for (const name of Object.keys(DEFAULT_STYLES) as (keyof Styles)[]) {
      Object.defineProperty(this, name, { get: () => use().styles[name], set: (value) => use().setStyle(name, value) });
    }
  }

  save(): void {
    this.#use().save();
  }

  restore(): void {
    this.#use().restore();
  }

  saveLayer(): void {
    this.#use().saveLayer();
  }

  restoreLayer(): void {
    this.#use().restoreLayer();
  }

  reset(): void {
    this.#use().reset();
  }

  getLineDash(): number[] {
    return [...this.#use().dashes];
  }

  setLineDash(segments: number[]): void {
    this.#use().setDashes(Array.from(segments ?? [], Number));
  }

  getTransform(): Matrix2D {
    return setAffine(new Matrix2D(), this.#use().affine);
  }

  setTransform(...args: Affine | [Matrix2D?]): void {
    this.#use().setAffine(args.length === 6 ? args : affineOf(args[0]));
  }

  resetTransform(): void {
    this.#use().setAffine(IDENTITY);
  }

  transform(...affine: Affine): void {
    if (!hasNull(affine)) this.#use().setAffine(product(this.#use().affine, affine));
  }

  translate(x: number, y: number): void {
    this.transform(1, 0, 0, 1, x, y);
  }

  scale(x: number, y: number): void {
    this.transform(x, 0, 0, y, 0, 0);
  }

  rotate(angle: number): void {
    this.transform(...rotationBy(angle));
  }

  beginPath(): void {
    this.#use().sheet.addStep((pen) => pen.beginPath());
  }

  clip(pathOrRule?: Path2D | CanvasFillRule, rule?: CanvasFillRule): void {
    this.#use().sheet.addStep(areaStep('clip', pathOrRule, rule));
  }

  fill(pathOrRule?: Path2D | CanvasFillRule, rule?: CanvasFillRule): void {
    this.#paint(areaStep('fill', pathOrRule, rule));
  }

  stroke(path?: Path2D): void {
    const native = path && nativePathOf(path);
    this.#paint((pen) => (native ? pen.stroke(native) : pen.stroke()));
  }

  clearRect(x: number, y: number, width: number, height: number): void {
    if (!hasNull([x, y, width, height])) this.#paint((pen) => pen.clearRect(x, y, width, height));
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    if (!hasNull([x, y, width, height])) this.#paint((pen) => pen.fillRect(x, y, width, height));
  }

  strokeRect(x: number, y: number, width: number, height: number): void {
    if (!hasNull([x, y, width, height])) this.#paint((pen) => pen.strokeRect(x, y, width, height));
  }

  fillText(text: string, x: number, y: number, maxWidth?: number): void {
    if (!hasNull([x, y])) this.#paint((pen) => pen.fillText(text ?? '', x, y, maxWidth));
  }

  strokeText(text: string, x: number, y: number, maxWidth?: number): void {
    if (!hasNull([x, y])) this.#paint((pen) => pen.strokeText(text ?? '', x, y, maxWidth));
  }

  measureText(text: string): Record<string, number> {
    const [pen, { styles }] = [sparePen(), this.#use()];
    if (pen) for (const name of TEXT_STYLES) styleStep(name, styles[name])(pen, 1);
    const measured = pen?.measureText(text ?? '') ?? {};
    const metrics = Object.fromEntries(METRICS.split(' ').map((name) => [name, Reflect.get(measured, name) ?? 0]));
    return { ...metrics, height: metrics.fontBoundingBoxAscent + metrics.fontBoundingBoxDescent };
  }

  createLinearGradient(...line: [number, number, number, number]): CanvasGradient {
    return new CanvasGradient(line, (pen) => pen.createLinearGradient(...line));
  }

  createRadialGradient(...circles: [number, number, number, number, number, number]): CanvasGradient {
    return new CanvasGradient(circles, (pen) => pen.createRadialGradient(...circles));
  }

  createConicGradient(angle = 0, x = 0, y = 0): CanvasGradient {
    return new CanvasGradient([angle, x, y], (pen) => pen.createConicGradient(angle, x, y));
  }

  createPattern(image: ImageBitmap, repetition: string | null): CanvasPattern | null {
    const picture = pictureOf(image);
    return picture ? new CanvasPattern(picture, repetition) : null;
  }

  /** The numbers are a corner, a rectangle, or a part of the image and then a rectangle. */
  drawImage(image: ImageBitmap, ...numbers: number[]): void {
    const picture = pictureOf(image);
    if (!picture) return;
    this.#paint((pen) => {
      const { decoded, pixelRatio } = picture;
      if (!decoded) return;
      const natural = [decoded.width / pixelRatio, decoded.height / pixelRatio];
      const hasPart = numbers.length >= 8;
      const [x = 0, y = 0, width = natural[0], height = natural[1]] = numbers.slice(hasPart ? 4 : 0);
      const [left, top, across, down] = (hasPart ? numbers : [0, 0, ...natural]).map((each) => each * pixelRatio);
      // A browser would draw a negative size towards the other side.
      if (hasPart || (width > 0 && height > 0)) pen.drawImage(decoded, left, top, across, down, x, y, width, height);
    }, picture.decoding);
  }

  /** Its pixels replace those that it covers, whatever the transform and the styles are. */
  transferFromImageBitmap(image: ImageBitmap): void {
    const picture = pictureOf(image);
    this.#paint((pen, ratio) => {
      if (!picture?.decoded) return;
      const scale = ratio / picture.pixelRatio;
      pen.save();
      pen.setTransform(scale, 0, 0, scale, 0, 0);
      Object.assign(pen, { globalAlpha: 1, globalCompositeOperation: 'source-over', shadowColor: 'transparent' });
      pen.clearRect(0, 0, picture.decoded.width, picture.decoded.height);
      pen.drawImage(picture.decoded, 0, 0);
      pen.restore();
    }, picture?.decoding);
  }

  createImageData(widthOrModel: number | ImageData, height = 0): ImageData {
    if (widthOrModel instanceof ImageData) return new ImageData(widthOrModel.width, widthOrModel.height);
    return new ImageData(widthOrModel, height);
  }

  getImageData(x: number, y: number, width: number, height: number): ImageData {
    const { basePen, pixelRatio } = this.#sheetToRead('getImageData');
    return readPixels(basePen, pixelRatio, [x, y, width, height]);
  }

  putImageData(image: ImageData, ...place: (number | string)[]): void {
    if (!image) return;
    const pixels = pixelsOf(image);
    this.#paint((pen, ratio) => writePixels(pen, ratio, image, pixels, place));
  }

  /** Always a PNG, as the URL itself says. */
  toDataURL(): string {
    const { basePen } = this.#sheetToRead('toDataURL');
    return basePen ? dataUrlOf(basePen.getImageData(0, 0, basePen.canvas.width, basePen.canvas.height)) : 'data:,';
  }

  getPixelMap(): never {
    throw refusal('getPixelMap', NO_PIXEL_MAP);
  }

  setPixelMap(): never {
    throw refusal('setPixelMap', NO_PIXEL_MAP);
  }

  #paint(step: Step, needed?: Promise<unknown>): void {
    const { sheet } = this.#use();
    sheet.addStep((pen, ratio) => {
      step(pen, ratio);
      sheet.onPainted?.();
    }, needed);
  }

  #sheetToRead(method: string): DrawingState['sheet'] {
    const { sheet } = this.#use();
    if (sheet.isLagging) {
      warn(
        `${method} lacks what was drawn since an ImageBitmap that is still being decoded, or before onReady. ` +
          'Construct the ImageBitmap in a field, and read pixels in onReady or later.',
      );
    }
    return sheet;
  }
}

function areaStep(method: 'fill' | 'clip', pathOrRule: unknown, rule: unknown): Step {
  const path = pathOrRule instanceof Path2D ? nativePathOf(pathOrRule) : undefined;
  const winding = (path ? rule : pathOrRule) === 'evenodd' ? 'evenodd' : 'nonzero';
  return (pen) => (path ? pen[method](path, winding) : pen[method](winding));
}
