import type { AttributeGroup } from '../component.ts';
import type { Look } from '../look.ts';
import { angle, isRecord, length, number, options } from '../values.ts';

function origin({ centerX, centerY }: Record<string, unknown>): Look {
  if (centerX === undefined && centerY === undefined) return {};
  return { 'transform-origin': `${length(centerX) ?? '50%'} ${length(centerY) ?? '50%'}` };
}

export const transform: AttributeGroup = {
  styles: {
    translate(value) {
      if (!isRecord(value)) return { translate: undefined };
      return { translate: `${length(value.x) ?? 0} ${length(value.y) ?? 0}`, '@data-displaced': '' };
    },
    scale(value) {
      if (!isRecord(value)) return { scale: undefined };
      return { scale: `${number(value.x) ?? 1} ${number(value.y) ?? 1}`, ...origin(value) };
    },
    rotate(value) {
      const given = options(value);
      const axis = [given.x, given.y, given.z].map((part) => number(part) ?? 0);
      const turn = angle(given.angle);
      return { rotate: turn && (axis.some(Boolean) ? `${axis.join(' ')} ${turn}` : turn), ...origin(given) };
    },
  },
};
