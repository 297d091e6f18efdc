/** The properties of a context, and how each of ArkUI's values becomes the browser's. */

import { color, length, quoted } from '../dom/values.ts';
import { paintOf } from './paints.ts';
import type { Step } from './sheet.ts';

export const DEFAULT_STYLES = {
  fillStyle: '#000000' as unknown,
  strokeStyle: '#000000' as unknown,
  globalAlpha: 1,
  globalCompositeOperation: 'source-over',
  lineWidth: 1,
  lineCap: 'butt',
  lineJoin: 'miter',
  lineDashOffset: 0,
  miterLimit: 10,
  shadowBlur: 0,
  shadowColor: '#00000000' as unknown,
  shadowOffsetX: 0,
  shadowOffsetY: 0,
  filter: 'none',
  imageSmoothingEnabled: true,
  imageSmoothingQuality: 'low',
  font: 'normal normal 14px sans-serif',
  letterSpacing: '0vp' as unknown,
  textAlign: 'left',
  textBaseline: 'alphabetic',
  direction: 'inherit',
  antialias: undefined as boolean | undefined,
};

export type Styles = typeof DEFAULT_STYLES;

/** A line height may follow, after a slash. */
const FONT_SIZE = /([\d.]+)\s*(?:vp|fp|px)\b(?:\s*\/\s*\S+)?/;
const FONT_WORD = /^(normal|italic|bold|bolder|lighter|medium|regular|[1-9]00)$/;
const WEIGHTS: Record<string, string> = { bolder: '900', lighter: '100', medium: '500', regular: '400' };
const GENERIC_FAMILY = /^(serif|sans-serif|monospace|cursive)$/;

/** On a device each part is optional, and their order is free. */
function fontOf(value: unknown): string {
  const written = String(value);
  const words = written.replace(FONT_SIZE, ' ').trim().split(/\s+/);
  const looks = words.filter((word) => FONT_WORD.test(word) && word !== 'normal').map((word) => WEIGHTS[word] ?? word);
  const families = words
    .filter((word) => !FONT_WORD.test(word))
    .join(' ')
    .split(',')
    .map((name) => name.trim().replace(/^['"]|['"]$/g, ''))
    .filter(Boolean)
    .map((name) => (GENERIC_FAMILY.test(name) ? name : quoted(name)));
  return `${looks.join(' ')} ${FONT_SIZE.exec(written)?.[1] ?? 14}px ${[...families, 'sans-serif']}`;
}

const paint = (value: unknown): unknown => paintOf(value).nativePaint();
/** No transform applies to shadows and filters, not even that from vp to device pixels. */
const inPixels = (value: unknown, ratio: number): number => Number(value) * ratio;

const CONVERSIONS: Partial<Record<keyof Styles, (value: unknown, ratio: number) => unknown>> = {
  fillStyle: paint,
  strokeStyle: paint,
  globalAlpha: (value) => Math.max(0, Math.min(1, Number(value))),
  lineWidth: (value) => (Number(value) > 0 ? value : 1),
  shadowBlur: inPixels,
  shadowColor: color,
  shadowOffsetX: inPixels,
  shadowOffsetY: inPixels,
  filter: (value, ratio) => String(value).replace(/([\d.]+)(?:vp|px)/g, (_, amount) => `${amount * ratio}px`),
  font: fontOf,
  letterSpacing: (value) => length(value) ?? '0px',
  // A browser always smooths edges.
  antialias: () => undefined,
};

export function styleStep(name: keyof Styles, value: unknown): Step {
  return (pen, ratio) => {
    const native = name in CONVERSIONS ? CONVERSIONS[name]?.(value, ratio) : value;
    if (native !== undefined) Reflect.set(pen, name, native);
  };
}
