import { ImageFit } from '../../enums.ts';
import type { Rule } from '../look.ts';
import { pick } from '../values.ts';

/** `object-fit`, and the nearest `mask-size`. */
const FITS = {
  [ImageFit.Fill]: ['fill', '100% 100%'],
  [ImageFit.Contain]: ['contain', 'contain'],
  [ImageFit.Auto]: ['contain', 'contain'],
  [ImageFit.None]: ['none', 'auto'],
  [ImageFit.ScaleDown]: ['scale-down', 'contain'],
};

export const objectFit: Rule = (fit) => {
  const [object, mask] = pick(FITS, fit) ?? [];
  return { 'object-fit': object, '--ark-mask-size': mask };
};
