/** The globals of Canvas. */

export { CanvasRenderingContext2D, RenderingContextSettings } from './context.ts';
export { ImageBitmap } from './image-bitmap.ts';
export { ImageData } from './image-data.ts';
export { Matrix2D } from './matrix.ts';
export { OffscreenCanvas, OffscreenCanvasRenderingContext2D } from './offscreen.ts';
export { CanvasGradient, CanvasPattern } from './paints.ts';
export { Path2D } from './path.ts';
