import { DatePickerMode } from '../../pickers/enums.ts';
import type { Component } from '../component.ts';
import { type Bounds, bounded, choicesOf, fitted, isBefore, languageOf, validDate } from '../pickers/moments.ts';
import { timeBounds, timeColumns, timeOf } from '../pickers/time-columns.ts';
import { type Column, WHEELS_CSS, wheelStyles, wheelsOf } from '../pickers/wheels.ts';
import { options, pick } from '../values.ts';

const PARTS = ['year', 'month', 'day'] as const;
const LABELS = { year: 'Year', month: 'Month', day: 'Day' };
const STYLES = { year: 'numeric', month: 'short', day: 'numeric' };
const LEFT_OUT = { [DatePickerMode.YEAR_AND_MONTH]: 'day', [DatePickerMode.MONTH_AND_DAY]: 'year' };
const EARLIEST = [1900, 0, 31];
const LATEST = [2100, 11, 31];
const DEFAULT_START = [1970, 0, 1];

const partsOf = (date: Date): number[] => [date.getFullYear(), date.getMonth(), date.getDate()];

const dateOf = ([year, month, day]: number[], time: number[] = []): Date => new Date(year, month, day, ...time);

/** Ends in the wrong order limit nothing. */
function dateBounds(start?: Date, end?: Date): Bounds {
  const extent: Bounds['extent'] = (place, [year, month]) =>
    place === 2 ? [1, dateOf([year, month + 1, 0]).getDate()] : [0, 11];
  const widest = { first: EARLIEST, last: LATEST, extent };
  const [first, last] = [start ? partsOf(start) : DEFAULT_START, end ? partsOf(end) : LATEST];
  return isBefore(last, first) ? dateBounds() : { first: bounded(widest, first), last: bounded(widest, last), extent };
}

/** The wheels for `[year, month, day]`, in the order of the language. */
function dateColumns(
  day: number[],
  bounds: Bounds,
  given: Record<string, unknown>,
  language?: string,
): Column<number[]>[] {
  const order = new Intl.DateTimeFormat(language, { dateStyle: 'medium' }).formatToParts().map(({ type }) => type);
  const shown = PARTS.filter((part) => part !== pick(LEFT_OUT, given.mode));
  return shown
    .sort((a, b) => order.indexOf(a) - order.indexOf(b))
    .map((part) => {
      const place = PARTS.indexOf(part);
      const choices = choicesOf(bounds, place, day);
      const format = new Intl.DateTimeFormat(language, { [part]: STYLES[part], calendar: 'gregory' });
      return {
        label: LABELS[part],
        loops: given.canLoop !== false,
        items: choices.map((choice) => ({ text: format.format(dateOf([2000, 0, 1].with(place, choice))) })),
        index: choices.indexOf(day[place]),
        valueAt: (index) => fitted(bounds, day.with(place, choices[index])),
      };
    });
}

/** The content of a DatePickerDialog, whose options are its argument. Its events have the date, and that as a title. */
export const DateWheels: Component = {
  isLeaf: true,
  css: `${WHEELS_CSS} &:has(> :nth-child(4)) { --ark-middle-font-size: 16px; --ark-near-font-size: 14px; }`,
  args: () => ({ '@role': 'group' }),
  styles: wheelStyles,
  mount(view) {
    const given = (): Record<string, unknown> => options(view.get('args'));
    let moment: { day: number[]; time: number[] } | undefined;
    const tell = (event: string): void => {
      const date = moment && dateOf(moment.day, moment.time);
      view.emit(event, date, date?.toLocaleDateString(languageOf(view.element), { dateStyle: 'long' }));
    };
    const draw = wheelsOf<NonNullable<typeof moment>>(view, {
      columns() {
        const { start, end, selected, showTime, useMilitaryTime, dateTimeOptions, canLoop } = given();
        const [bounds, first] = [dateBounds(validDate(start), validDate(end)), validDate(selected) ?? new Date()];
        moment ??= { day: bounded(bounds, partsOf(first)), time: timeOf(first) };
        const [{ day, time }, language] = [moment, languageOf(view.element)];
        const clock = {
          isMilitary: useMilitaryTime === true,
          loops: canLoop !== false,
          digits: options(dateTimeOptions),
        };
        const times = showTime ? timeColumns(time, timeBounds(), { ...clock, language }) : [];
        return [
          ...dateColumns(day, bounds, given(), language).map((column) => ({
            ...column,
            valueAt: (index: number) => ({ day: column.valueAt(index), time }),
          })),
          ...times.map((column) => ({ ...column, valueAt: (index: number) => ({ day, time: column.valueAt(index) }) })),
        ];
      },
      stopped(value, hasChanged) {
        moment = value;
        if (hasChanged) tell('onChange');
      },
      drawn: () => tell('onValue'),
    });
    // By then it is in its window, whose language it follows.
    return { update: () => queueMicrotask(draw) };
  },
};
