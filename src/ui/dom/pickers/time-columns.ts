import { type Bounds, choicesOf, fitted, isBefore, validDate } from './moments.ts';
import type { Column } from './wheels.ts';

const HALF_DAY = 12;
const LABELS = ['Hour', 'Minute', 'Second'];

export interface TimeFormat {
  language: string | undefined;
  isMilitary: boolean;
  hasSeconds?: boolean;
  loops: boolean;
  /** Turning the hours past 11 also turns AM to PM. */
  cascades?: boolean;
  /** Each of `hour`, `minute` and `second` may be `'2-digit'` or `'numeric'`. */
  digits: Record<string, unknown>;
}

export const timeOf = (date: Date): number[] => [date.getHours(), date.getMinutes(), date.getSeconds()];

/** Only the hours and minutes of the ends count. Ends in the wrong order limit nothing. */
export function timeBounds(start?: unknown, end?: unknown): Bounds {
  const [from, to] = [validDate(start), validDate(end)];
  const first = from ? timeOf(from).with(2, 0) : [0, 0, 0];
  const last = to ? timeOf(to).with(2, 59) : [23, 59, 59];
  return isBefore(last, first) ? timeBounds() : { first, last, extent: (place) => [0, place ? 59 : 23] };
}

/** The wheels for `[hour, minute, second]`, in the order of the language. */
export function timeColumns(time: number[], bounds: Bounds, format: TimeFormat): Column<number[]>[] {
  const { isMilitary, hasSeconds, loops, cascades, digits } = format;
  const periodOf = (hour: number): number => Math.floor(hour / HALF_DAY);
  const columns = LABELS.slice(0, hasSeconds ? 3 : 2).map((label, place): Column<number[]> => {
    const isClockHour = place === 0 && !isMilitary;
    const isShown = (part: number): boolean => !isClockHour || cascades || periodOf(part) === periodOf(time[0]);
    const choices = choicesOf(bounds, place, time).filter(isShown);
    const style = digits[label.toLowerCase()] ?? (isClockHour ? 'numeric' : '2-digit');
    const spell = (part: number): string =>
      String(isClockHour ? part % HALF_DAY || HALF_DAY : part).padStart(style === 'numeric' ? 1 : 2, '0');
    return {
      label,
      loops,
      items: choices.map((part) => ({ text: spell(part) })),
      index: choices.indexOf(time[place]),
      valueAt: (index) => fitted(bounds, time.with(place, choices[index])),
    };
  });
  if (isMilitary) return columns;

  const clock = new Intl.DateTimeFormat(format.language, { hour: 'numeric', hour12: true });
  const partsAt = (period: number): Intl.DateTimeFormatPart[] =>
    clock.formatToParts(new Date(2000, 0, 1, period * HALF_DAY + 3));
  const periods = [...new Set(choicesOf(bounds, 0, time).map(periodOf))];
  const period: Column<number[]> = {
    label: 'AM/PM',
    loops: false,
    items: periods.map((each) => ({ text: partsAt(each).find(({ type }) => type === 'dayPeriod')?.value ?? '' })),
    index: periods.indexOf(periodOf(time[0])),
    valueAt: (index) => fitted(bounds, time.with(0, periods[index] * HALF_DAY + (time[0] % HALF_DAY))),
  };
  return partsAt(0)[0].type === 'dayPeriod' ? [period, ...columns] : [...columns, period];
}
