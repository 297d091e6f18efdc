/** `alignRules` sets custom properties that only a RelativeContainer reads. Siblings are found as CSS anchors. */

import { VerticalAlign } from '../../enums.ts';
import type { AttributeGroup } from '../component.ts';
import type { Look } from '../look.ts';
import { isRecord, options, pick, text } from '../values.ts';

/** `HorizontalAlign` has the same values. */
const PERCENT = { [VerticalAlign.Top]: 0, [VerticalAlign.Center]: 50, [VerticalAlign.Bottom]: 100 };

function anchorName(id: unknown): string | undefined {
  const name = text(id);
  return name && `--id-${name.replace(/[^a-z\d]/gi, (character) => `_${character.charCodeAt(0)}_`)}`;
}

/** The distance of the line that a rule names, from the container's start or else from its end. */
function inset(rule: unknown, isFromEnd = false): string | undefined {
  const { anchor, align } = options(rule);
  const [percent, name] = [pick(PERCENT, align), anchorName(anchor)];
  if (percent === undefined || !name) return undefined;
  if (anchor === '__container__') return `${isFromEnd ? 100 - percent : percent}%`;
  return `anchor(${name} ${percent}%, 0px)`;
}

function alignRules(value: unknown): Look {
  const { left, right, start = left, end = right, middle, top, bottom, center } = options(value);
  return {
    '--ark-left': inset(start ?? middle),
    '--ark-right': inset(end, true),
    '--ark-top': inset(top ?? center),
    '--ark-bottom': inset(bottom, true),
    '--ark-shift-x': middle && !start ? '-50%' : undefined,
    '--ark-shift-y': center && !top ? '-50%' : undefined,
    '@data-centred': isRecord(middle) ? '' : undefined,
    '@data-between': `${start && end ? 'x' : ''} ${top && bottom ? 'y' : ''}`.trim() || undefined,
  };
}

export const anchors: AttributeGroup = {
  styles: {
    id: (id) => ({ '@data-id': text(id), 'anchor-name': anchorName(id) }),
    key: (key) => ({ '@data-key': text(key) }),
    alignRules,
  },
};
