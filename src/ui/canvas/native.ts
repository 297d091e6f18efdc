/** The browser's own canvas. Node has none, so under the test kit all drawing is skipped. */

export type Pen = OffscreenCanvasRenderingContext2D;

let spare: Pen | undefined;

/** The size is in device pixels. */
export function newPen(width: number, height: number): Pen | undefined {
  if (!globalThis.OffscreenCanvas) return undefined;
  return new OffscreenCanvas(Math.max(width, 1), Math.max(height, 1)).getContext('2d') ?? undefined;
}

/** For what needs a context and draws nothing, such as measuring text. */
export function sparePen(): Pen | undefined {
  spare ??= newPen(1, 1);
  return spare;
}

/** A browser takes null as 0. A device skips the call, so that a chart's missing value does not lead to the corner. */
export function hasNull(numbers: readonly unknown[]): boolean {
  return numbers.includes(null);
}

/** A browser throws for a number that is out of range, such as a negative radius. A device skips the call. */
export function leniently<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof DOMException || error instanceof RangeError)) throw error;
  }
}
