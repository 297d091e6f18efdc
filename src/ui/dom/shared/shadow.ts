import { ShadowStyle } from '../../enums.ts';
import { color, isRecord, length, pick } from '../values.ts';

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
