import { BorderStyle } from '../../enums.ts';
import type { AttributeGroup } from '../component.ts';
import type { Rule } from '../look.ts';
import { around, type Parts, SIDES } from '../shared/sides.ts';
import { color, isRecord, length, options, pick } from '../values.ts';

const CORNERS: Parts = {
  'top-left': ['topLeft', 'topStart'],
  'top-right': ['topRight', 'topEnd'],
  'bottom-left': ['bottomLeft', 'bottomStart'],
  'bottom-right': ['bottomRight', 'bottomEnd'],
};

const LINES = { [BorderStyle.Solid]: 'solid', [BorderStyle.Dashed]: 'dashed', [BorderStyle.Dotted]: 'dotted' };

const border: Record<string, Rule> = {
  width: around(SIDES, 'border-*-width', length),
  color: around(SIDES, 'border-*-color', color),
  style: around(SIDES, 'border-*-style', (style) => pick(LINES, style)),
  radius: around(CORNERS, 'border-*-radius', length),
};

export const borders: AttributeGroup = {
  styles: {
    borderWidth: border.width,
    borderColor: border.color,
    borderStyle: border.style,
    borderRadius: border.radius,
    border(value) {
      const parts = isRecord(value) ? Object.keys(value) : Object.keys(border);
      return Object.assign({}, ...parts.map((part) => pick(border, part)?.(options(value)[part])));
    },
  },
};
