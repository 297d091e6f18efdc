import { BorderStyle } from '../../enums.ts';
import type { Look, Rule } from '../look.ts';
import { color, isRecord, length, options, pick } from '../values.ts';

/** Each CSS name, with the options that set it. */
type Parts = Record<string, string[]>;

const SIDES: Parts = { top: ['top'], right: ['right', 'end'], bottom: ['bottom'], left: ['left', 'start'] };
const CORNERS: Parts = {
  'top-left': ['topLeft', 'topStart'],
  'top-right': ['topRight', 'topEnd'],
  'bottom-left': ['bottomLeft', 'bottomStart'],
  'bottom-right': ['bottomRight', 'bottomEnd'],
};
const LINES = { [BorderStyle.Solid]: 'solid', [BorderStyle.Dashed]: 'dashed', [BorderStyle.Dotted]: 'dotted' };

/** A rule that takes one value for all the parts, or an object with a value for each. */
function around(parts: Parts, property: string, convert: (value: unknown) => string | undefined): Rule {
  return (value) => {
    const look: Look = {};
    for (const [part, [name, alias]] of Object.entries(parts)) {
      const own = isRecord(value) && !('value' in value) ? (value[name] ?? value[alias]) : value;
      look[property.replace('*', part)] = convert(own);
    }
    return look;
  };
}

const border: Record<string, Rule> = {
  width: around(SIDES, 'border-*-width', length),
  color: around(SIDES, 'border-*-color', color),
  style: around(SIDES, 'border-*-style', (style) => pick(LINES, style)),
  radius: around(CORNERS, 'border-*-radius', length),
};

export const boxStyles: Record<string, Rule> = {
  margin: around(SIDES, 'margin-*', length),
  padding: around(SIDES, 'padding-*', length),
  borderWidth: border.width,
  borderColor: border.color,
  borderStyle: border.style,
  borderRadius: border.radius,
  border(value) {
    const parts = isRecord(value) ? Object.keys(value) : Object.keys(border);
    return Object.assign({}, ...parts.map((part) => pick(border, part)?.(options(value)[part])));
  },
};
