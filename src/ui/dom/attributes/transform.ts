/**
 * Where two attributes share a CSS property, each leaves its part under a name of its own and `settle` joins them.
 * Each still names the shared property, which tells the `animation` attribute what it affects.
 */

import type { AttributeGroup } from '../component.ts';
import type { Look, Rule } from '../look.ts';
import { origin, rotation, scaling } from '../shared/transforms.ts';
import { angle, isRecord, length, list, number, options } from '../values.ts';

const MATRIX_SIZE = 16;

/** They must not reach the element, where each change to one would restyle all that is inside it. */
const NO_PARTS: Look = {
  '--ark-translate-x': undefined,
  '--ark-translate-y': undefined,
  '--ark-mark-x': undefined,
  '--ark-mark-y': undefined,
  '--ark-turns': undefined,
  '--ark-matrix': undefined,
};

const matrix: Rule = (value) => {
  const cells = list(options(value).matrix4x4).map((cell) => number(cell) ?? 0);
  const css = cells.length === MATRIX_SIZE ? `matrix3d(${cells.join(', ')})` : undefined;
  return { '--ark-matrix': css, transform: undefined, ...(css && { '@data-displaced': '' }) };
};

function shift(name: string, value: unknown): Look {
  const { x, y, start, top } = options(value);
  const [across, down] = isRecord(value) ? [length(x ?? start) ?? '0px', length(y ?? top) ?? '0px'] : [];
  const look = { [`--ark-${name}-x`]: across, [`--ark-${name}-y`]: down, translate: undefined };
  return across ? { ...look, '@data-displaced': '' } : look;
}

/** The form of `rotate` that has an angle for each axis. */
function turns({ angleX, angleY, angleZ }: Record<string, unknown>): Look {
  const [x, y, z] = [angleX, angleY, angleZ].map(angle);
  if (!(x || y || z)) return {};
  return { '--ark-turns': `rotateZ(${z ?? 0}) rotateY(${y ?? 0}) rotateX(${x ?? 0})`, transform: undefined };
}

function joined(look: Look): Look {
  const along = (axis: string): Look[string] => {
    const [moved, mark] = [look[`--ark-translate-${axis}`], look[`--ark-mark-${axis}`]];
    return mark ? `calc(${moved ?? '0px'} - ${mark})` : moved;
  };
  const transform = [look['--ark-turns'], look['--ark-matrix']].filter(Boolean).join(' ');
  const translate = along('x') && `${along('x')} ${along('y')}`;
  return {
    ...(translate && { translate }),
    ...(transform && { transform }),
    ...((translate || transform) && NO_PARTS),
  };
}

export const transform: AttributeGroup = {
  styles: {
    translate: (value) => shift('translate', value),
    markAnchor: (value) => shift('mark', value),
    scale: (value) => (isRecord(value) ? { scale: scaling(value), ...origin(value) } : { scale: undefined }),
    rotate: (value) => ({ rotate: rotation(options(value)), ...turns(options(value)), ...origin(options(value)) }),
    transform: matrix,
    transform3D: matrix,
  },
  settle: joined,
};
