import type { CascadeEntry } from '../../pickers/cascade.ts';
import { isRecord, list, text } from '../values.ts';
import type { WheelItem } from './wheel.ts';

/** Chooses among the items of a column. An index that names none stands for the first. */
export type Chooser = (items: WheelItem[], column: number) => number | undefined;

/** A TextPicker's columns, with the index that is chosen in each. */
export type Selection = { items: WheelItem[]; index: number }[];

function itemOf(item: unknown): WheelItem {
  return isRecord(item) ? { text: text(item.text) ?? '', icon: item.icon } : { text: text(item) ?? '' };
}

/** The `range` of a TextPicker, or the `cascade` that the worker has made of it. */
export class TextRange {
  /** Whether its values and indexes are arrays, with an element for each column. */
  readonly isMultiple: boolean;
  readonly isCascade: boolean;
  readonly #columns: WheelItem[][];
  readonly #cascade: CascadeEntry[];

  constructor({ range, cascade }: Record<string, unknown>) {
    const isTable = Array.isArray(list(range)[0]);
    this.#cascade = list(cascade) as CascadeEntry[];
    this.#columns = (isTable ? list(range) : [range]).map((column) => list(column).map(itemOf));
    this.isCascade = this.#cascade.length > 0;
    this.isMultiple = isTable || this.isCascade;
  }

  select(choose: Chooser): Selection {
    const chosen = (items: WheelItem[], column: number): Selection[number] => {
      const index = choose(items, column) ?? 0;
      return { items, index: index in items ? index : 0 };
    };
    if (!this.isCascade) return this.#columns.map(chosen);
    const selection: Selection = [];
    const childrenOf = (place: number): CascadeEntry[] => this.#cascade.filter(({ parent }) => parent === place);
    for (let entries = childrenOf(-1); entries.length; ) {
      const column = chosen(entries.map(itemOf), selection.length);
      selection.push(column);
      entries = childrenOf(this.#cascade.indexOf(entries[column.index]));
    }
    return selection;
  }

  /** The value and the index, as handlers and bindings get them. */
  resultOf(selection: Selection): [value: unknown, index: unknown] {
    const values = selection.map(({ items, index }) => items[index]?.text ?? '');
    const indexes = selection.map(({ index }) => index);
    return this.isMultiple ? [values, indexes] : [values[0], indexes[0]];
  }
}
