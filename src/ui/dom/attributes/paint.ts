import { GradientDirection, ImageRepeat, ImageSize, ShadowStyle } from '../../enums.ts';
import { flag, type Look, type Rule } from '../look.ts';
import { angle, color, imageUrl, isRecord, length, list, number, options, pick, quoted } from '../values.ts';
import { cellOf } from './placement.ts';

const TOWARDS = {
  [GradientDirection.Left]: 'left',
  [GradientDirection.Top]: 'top',
  [GradientDirection.Right]: 'right',
  [GradientDirection.LeftTop]: 'left top',
  [GradientDirection.LeftBottom]: 'left bottom',
  [GradientDirection.RightTop]: 'right top',
  [GradientDirection.RightBottom]: 'right bottom',
};
const REPEATS = { [ImageRepeat.X]: 'repeat-x', [ImageRepeat.Y]: 'repeat-y', [ImageRepeat.XY]: 'repeat' };
const SIZES = { [ImageSize.Contain]: 'contain', [ImageSize.Cover]: 'cover', [ImageSize.FILL]: '100% 100%' };
const SHADOWS = {
  [ShadowStyle.OUTER_DEFAULT_XS]: '0 1px 6px #0000001a',
  [ShadowStyle.OUTER_DEFAULT_SM]: '0 2px 12px #0000001f',
  [ShadowStyle.OUTER_DEFAULT_MD]: '0 4px 20px #00000026',
  [ShadowStyle.OUTER_DEFAULT_LG]: '0 8px 32px #0000002e',
  [ShadowStyle.OUTER_FLOATING_SM]: '0 6px 16px #00000033',
  [ShadowStyle.OUTER_FLOATING_MD]: '0 12px 32px #00000033',
};

export function shadow(value: unknown): string | undefined {
  if (!isRecord(value)) return pick(SHADOWS, value);
  const lengths = [value.offsetX, value.offsetY, value.radius].map((each) => length(each) ?? 0);
  return `${lengths.join(' ')} ${color(value.color) ?? '#000'}`;
}

function linearGradient(value: unknown): Look {
  const { angle: turn, direction, colors, repeating } = options(value);
  const stops = list(colors)
    .map(list)
    .map(([each, at]) => `${color(each) ?? 'transparent'} ${(number(at) ?? 0) * 100}%`);
  const heading = angle(turn) ?? `to ${pick(TOWARDS, direction) ?? 'bottom'}`;
  const gradient = `${repeating ? 'repeating-' : ''}linear-gradient(${heading}, ${stops.join(', ')})`;
  return { 'background-image': stops.length ? gradient : undefined };
}

function blur(radius: unknown): string | undefined {
  return number(radius) ? `blur(${number(radius)}px)` : undefined;
}

export const paintStyles: Record<string, Rule> = {
  backgroundColor: (value) => ({ 'background-color': color(value) }),
  foregroundColor: (value) => ({ color: color(value), '--ark-text': color(value) }),
  backgroundImage(source, repeat) {
    const url = imageUrl(source);
    return { 'background-image': url && `url(${quoted(url)})`, 'background-repeat': pick(REPEATS, repeat) };
  },
  backgroundImageSize: (size) => ({
    'background-size': isRecord(size)
      ? `${length(size.width) ?? 'auto'} ${length(size.height) ?? 'auto'}`
      : pick(SIZES, size),
  }),
  backgroundImagePosition(place) {
    const cell = cellOf(place);
    const { x, y } = cell ? { x: `${cell.x * 50}%`, y: `${cell.y * 50}%` } : options(place);
    return { 'background-position': `${length(x) ?? 0} ${length(y) ?? 0}` };
  },
  linearGradient,
  opacity: (value) => ({ opacity: number(value) }),
  shadow: (value) => ({ 'box-shadow': shadow(value) }),
  blur: (radius) => ({ filter: blur(radius) }),
  backdropBlur: (radius) => ({ 'backdrop-filter': blur(radius) }),
  clip: (isClipped) => ({ '@data-clipped': flag(isClipped === true) }),
};
