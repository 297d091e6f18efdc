/** What the pickers that are a row of wheels share. */

import type { View } from '../component.ts';
import type { Rule } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { font } from '../shared/font.ts';
import { GLYPH_CSS } from '../shared/glyphs.ts';
import { color, options } from '../values.ts';
import { Wheel, type WheelState } from './wheel.ts';

/** A wheel, with the picker's value if it were turned to another item. */
export interface Column<Value> extends WheelState {
  valueAt(index: number): Value;
}

export interface Picker<Value> {
  columns(): Column<Value>[];
  /** The wheels are drawn anew after this. */
  stopped(value: Value, hasChanged: boolean): void;
  entered?(value: Value): void;
  /** Follows each drawing, which is when a dialog is told of the value. */
  drawn(): void;
}

/** The middle row, its neighbours, the rest, and all rows of a picker whose rows do not differ. */
type Rank = 'middle' | 'near' | 'far' | 'plain';

const rankCss = (rank: Rank, tint: string, size: number, weight: number): string => `
  color: var(--ark-${rank}-color, var(--ark-${tint})); font-size: var(--ark-${rank}-font-size, ${size}px);
  font-weight: var(--ark-${rank}-font-weight, ${weight}); font-style: var(--ark-${rank}-font-style);
  font-family: var(--ark-${rank}-font-family);`;

export const WHEELS_CSS = `
  --ark-row: 36px; --ark-middle-row: 56px; --ark-all-rows: calc(4 * var(--ark-row) + var(--ark-middle-row));
  display: flex; justify-content: center; width: 100cqw; min-width: 0; height: var(--ark-all-rows); overflow: hidden;
  .ark-Row > &:not([data-wide]) { flex-shrink: 1; }
  .ark-dialog-content > & { width: calc(100% - 32px); margin-top: 12px; }
  &[inert] { opacity: 0.4; }
  &::before {
    content: ''; position: absolute; top: 50%; height: var(--ark-middle-row); box-sizing: border-box; translate: 0 -50%;
    inset-inline: var(--ark-band-start, 0) var(--ark-band-end, 0); border-radius: var(--ark-band-radius);
    border-block: var(--ark-band-stroke, 1px) solid var(--ark-band-line, var(--ark-line));
    background: var(--ark-band-color);
  }
  & > .ark-wheel {
    position: relative; flex: 1; align-self: center; min-width: 0; height: min(100%, var(--ark-all-rows));
    border-radius: 12px; outline-offset: -2px; cursor: grab; touch-action: pan-x;
    -webkit-user-select: none; user-select: none;
  }
  & .ark-wheel-rows {
    --ark-fade: var(--ark-given-fade, min(20%, 36px));
    position: absolute; inset: 0; overflow: hidden;
    mask: linear-gradient(#0000, #000 var(--ark-fade) calc(100% - var(--ark-fade)), #0000);
  }
  & .ark-wheel-row {
    --ark-extra: calc(clamp(-1, var(--ark-distance), 1) * (var(--ark-middle-row) - var(--ark-row)) / 2);
    position: absolute; inset: 50% 4px auto; display: flex; align-items: center; justify-content: center; gap: 8px;
    height: var(--ark-row); translate: 0 calc(var(--ark-distance) * var(--ark-row) + var(--ark-extra) - 50%);
    font-variant-numeric: tabular-nums; white-space: pre;
    & > span:last-child { overflow: hidden; text-overflow: ellipsis; &:empty { display: none; } }
    & > .ark-glyph { font-size: 24px; }
    &[data-rank='0'] { ${rankCss('middle', 'accent', 20, 500)} }
    &[data-rank='1'] { ${rankCss('near', 'text', 16, 400)} }
    &[data-rank='2'] { ${rankCss('far', 'text', 14, 400)} }
  }
  &[data-plain] .ark-wheel-row[data-rank] { ${rankCss('plain', 'text', 16, 400)} }
  ${GLYPH_CSS}`;

export function rankStyle(rank: Rank): Rule {
  return (style) => {
    const look = { ...font(options(style).font), color: color(options(style).color) };
    return Object.fromEntries(Object.entries(look).map(([name, value]) => [`--ark-${rank}-${name}`, value]));
  };
}

export const wheelStyles: Record<string, Rule> = {
  selectedTextStyle: rankStyle('middle'),
  textStyle: rankStyle('near'),
  disappearTextStyle: rankStyle('far'),
};

/** Returns the function that draws the picker's wheels. */
export function wheelsOf<Value>({ element }: View, picker: Picker<Value>): () => void {
  const wheels: Wheel[] = [];
  let columns: Column<Value>[] = [];
  const wheelFor = (place: number): Wheel =>
    new Wheel({
      entered: (index) => picker.entered?.(columns[place].valueAt(index)),
      stopped(index) {
        picker.stopped(columns[place].valueAt(index), index !== columns[place].index);
        draw();
      },
    });
  const draw = (): void => {
    columns = picker.columns();
    const shown = columns.map((column, place) => {
      wheels[place] ??= wheelFor(place);
      wheels[place].show(column);
      return wheels[place].element;
    });
    placeChildren(element, shown);
    picker.drawn();
  };
  return draw;
}
