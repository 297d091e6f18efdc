import { GradientDirection, ImageRepeat, ImageSize } from '../../enums.ts';
import type { AttributeGroup } from '../component.ts';
import type { Look } from '../look.ts';
import { cellOf } from '../shared/alignment.ts';
import { angle, color, imageUrl, isRecord, length, list, number, options, pick, quoted } from '../values.ts';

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

function linearGradient(value: unknown): Look {
  const { angle: turn, direction, colors, repeating } = options(value);
  const stops = list(colors)
    .map(list)
    .map(([each, at]) => `${color(each) ?? 'transparent'} ${(number(at) ?? 0) * 100}%`);
  const heading = angle(turn) ?? `to ${pick(TOWARDS, direction) ?? 'bottom'}`;
  const gradient = `${repeating ? 'repeating-' : ''}linear-gradient(${heading}, ${stops.join(', ')})`;
  return { 'background-image': stops.length ? gradient : undefined };
}

export const background: AttributeGroup = {
  styles: {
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
  },
};
