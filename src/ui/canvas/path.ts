import { BusinessError } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { domMatrixOf, type Matrix2D } from './matrix.ts';
import { hasNull, leniently } from './native.ts';

type NativePath = globalThis.Path2D;
type Segment = (path: globalThis.CanvasPath) => void;

/** The arguments of `ellipse` before its flag `counterclockwise`, which may be null. */
const ELLIPSE_NUMBERS = 7;
/** The error code that a device gives `roundRect` for bad radii. */
const BAD_RADII = 103701;

/** The methods that a context and a Path2D share. */
export class CanvasPath {
  readonly #add: (segment: Segment) => void;

  constructor(tag: string, add: (segment: Segment) => void) {
    this.#add = add;
    keepAsIs(tag, this);
  }

  arc(x: number, y: number, radius: number, start: number, end: number, counterclockwise?: boolean): void {
    if (!hasNull([x, y, radius, start, end])) this.#add((path) => path.arc(x, y, radius, start, end, counterclockwise));
  }

  arcTo(x1: number, y1: number, x2: number, y2: number, radius: number): void {
    if (!hasNull([x1, y1, x2, y2, radius])) this.#add((path) => path.arcTo(x1, y1, x2, y2, radius));
  }

  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    if (!hasNull([x1, y1, x2, y2, x, y])) this.#add((path) => path.bezierCurveTo(x1, y1, x2, y2, x, y));
  }

  closePath(): void {
    this.#add((path) => path.closePath());
  }

  ellipse(...args: Parameters<NativePath['ellipse']>): void {
    if (!hasNull(args.slice(0, ELLIPSE_NUMBERS))) this.#add((path) => path.ellipse(...args));
  }

  lineTo(x: number, y: number): void {
    if (!hasNull([x, y])) this.#add((path) => path.lineTo(x, y));
  }

  moveTo(x: number, y: number): void {
    if (!hasNull([x, y])) this.#add((path) => path.moveTo(x, y));
  }

  quadraticCurveTo(x1: number, y1: number, x: number, y: number): void {
    if (!hasNull([x1, y1, x, y])) this.#add((path) => path.quadraticCurveTo(x1, y1, x, y));
  }

  rect(x: number, y: number, width: number, height: number): void {
    if (!hasNull([x, y, width, height])) this.#add((path) => path.rect(x, y, width, height));
  }

  roundRect(x: number, y: number, width: number, height: number, radii?: number | number[]): void {
    const corners = [radii ?? 0].flat();
    if (!corners.length || corners.length > 4 || corners.some((radius) => radius < 0)) {
      throw new BusinessError(BAD_RADII, `roundRect takes one to four radii, none negative, but got [${corners}].`);
    }
    this.#add((path) => path.roundRect(x, y, width, height, corners));
  }
}

const natives = /* @__PURE__ */ new WeakMap<object, NativePath | undefined>();

/** A copy, since the app may change the path while a step waits to draw it. */
export function nativePathOf(path: Path2D): NativePath | undefined {
  const native = natives.get(path);
  return native && new globalThis.Path2D(native);
}

export class Path2D extends CanvasPath {
  /** A number is a unit, which makes no difference here. */
  constructor(source?: Path2D | string | number) {
    const from = source instanceof Path2D ? natives.get(source) : typeof source === 'string' ? source : undefined;
    const native = globalThis.Path2D && new globalThis.Path2D(from);
    super('Path2D', (segment) => native && leniently(() => segment(native)));
    natives.set(this, native);
  }

  addPath(path: Path2D, transform?: Matrix2D): void {
    const added = natives.get(path);
    if (added) natives.get(this)?.addPath(added, domMatrixOf(transform));
  }
}
