import { button, create, setAttribute, setText } from '../elements.ts';
import { GLYPH_CSS, glyph, labelled, PLAIN_BUTTON_CSS } from '../shared/glyphs.ts';
import { clamp, list, number, options } from '../values.ts';
import { languageOf, validDate } from './moments.ts';

const WEEK = 7;
const WEEKS_SHOWN = 6;
/** At this `hintRadius`, the mark of a day is round. */
const ROUND = 16;
const DAY_KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -WEEK, ArrowDown: WEEK };
const MONTH_KEYS: Record<string, number> = { PageUp: -1, PageDown: 1 };
/** Each with its label, how many months it turns, and its glyph. */
const TURNS: [string, number, string][] = [
  ['Previous year', -12, 'M12 6l-6 6 6 6M18 6l-6 6 6 6'],
  ['Previous month', -1, 'M15 6l-6 6 6 6'],
  ['Next month', 1, 'M9 6l6 6-6 6'],
  ['Next year', 12, 'M6 6l6 6-6 6M12 6l6 6-6 6'],
];

export const CALENDAR_CSS = `
  & .ark-calendar {
    width: 280px; max-width: 100%; color: var(--ark-text); font-size: 16px; font-weight: 400; text-align: center;
    & button { ${PLAIN_BUTTON_CSS} width: 32px; height: 32px; border-radius: 50%; }
    & > header {
      display: flex; align-items: center; padding-bottom: 8px; font-weight: 500;
      & > span { flex: 1; }
      & > button { display: grid; place-items: center; }
    }
    & > table { width: 100%; border-spacing: 0; table-layout: fixed; }
    & th { height: 28px; color: var(--ark-text-secondary); font-size: 12px; font-weight: 400; }
    & td {
      padding: 2px 0;
      & > button { border-radius: var(--ark-day-radius); }
      &[data-outside] { color: var(--ark-text-secondary); }
      &[data-marked] { color: var(--ark-accent); font-weight: 700; }
      &[aria-selected='true'] > button { background: var(--ark-accent); color: #fff; }
    }
  }
  ${GLYPH_CSS}`;

export function addDays(date: Date, days: number): Date {
  const result = new Date(date);
  result.setDate(date.getDate() + days);
  return result;
}

/** Keeps the day of the month, or takes the last one of a shorter month. */
function addMonths(date: Date, months: number): Date {
  const result = new Date(date);
  result.setMonth(date.getMonth() + months + 1, 0);
  result.setDate(Math.min(date.getDate(), result.getDate()));
  return result;
}

/** A number that orders days, whatever their time. */
export const dayOf = (date: Date): number => (date.getFullYear() * 12 + date.getMonth()) * 31 + date.getDate();

/** The days that may be chosen, by the options `start`, `end` and `disabledDateRange`. */
export class AllowedDays {
  readonly #start: Date | undefined;
  readonly #end: Date | undefined;
  readonly #gaps: Date[][];

  constructor({ start, end, disabledDateRange }: Record<string, unknown>) {
    const [from, to] = [validDate(start), validDate(end)];
    // Ends in the wrong order limit nothing.
    if (!from || !to || dayOf(from) <= dayOf(to)) [this.#start, this.#end] = [from, to];
    const gaps = list(disabledDateRange).map((range) => [options(range).start, options(range).end]);
    this.#gaps = gaps.filter((ends): ends is Date[] => ends.every(validDate));
  }

  has(date: Date): boolean {
    return this.#bounded(date) === date && !this.#gapAt(date);
  }

  #bounded(date: Date): Date {
    if (this.#start && dayOf(date) < dayOf(this.#start)) return this.#start;
    return this.#end && dayOf(date) > dayOf(this.#end) ? this.#end : date;
  }

  /** That day or the next that is allowed, forwards or backwards. */
  from(date: Date, direction: number): Date | undefined {
    const gap = this.#gapAt(date);
    if (gap) return this.from(direction > 0 ? addDays(gap[1], 1) : addDays(gap[0], -1), direction);
    return this.has(date) ? date : undefined;
  }

  /** That day if it is allowed, or else one near it, preferably in that direction. */
  nearest(date: Date, direction: number): Date {
    const near = this.#bounded(date);
    return this.from(near, direction) ?? this.from(near, -direction) ?? near;
  }

  #gapAt(date: Date): Date[] | undefined {
    return this.#gaps.find(([from, to]) => dayOf(from) <= dayOf(date) && dayOf(date) <= dayOf(to));
  }
}

/** One month, as a grid in which the arrow keys move and Enter chooses. */
export class Calendar {
  readonly element: HTMLElement;
  readonly #title = create('span', '');
  readonly #weekdays = Array.from({ length: WEEK }, () => create('th', ''));
  readonly #cells: HTMLElement[];
  readonly #buttons: HTMLButtonElement[];
  #given: Record<string, unknown> = {};
  #allowed = new AllowedDays({});
  #selected = new Date();
  /** The day that the keyboard is at. Its month is the one that shows. */
  #cursor = this.#selected;

  constructor(choose: (date: Date) => void) {
    const turns = TURNS.map(([label, months, strokes]) => {
      const turn = (): void => this.#moveTo(addMonths(this.#cursor, months), months);
      return labelled(button('', turn, glyph(strokes)), label);
    });
    this.#buttons = Array.from({ length: WEEK * WEEKS_SHOWN }, (_, at) => button('', () => choose(this.#dayAt(at))));
    this.#cells = this.#buttons.map((each) => create('td', '', each));
    const weeks = Array.from({ length: WEEKS_SHOWN }, (_, week) =>
      create('tr', '', ...this.#cells.slice(week * WEEK, (week + 1) * WEEK)),
    );
    const grid = create('table', '', create('tr', '', ...this.#weekdays), ...weeks);
    const header = create('header', '', ...turns.slice(0, 2), this.#title, ...turns.slice(2));
    this.element = create('div', 'ark-calendar', header, grid);
    this.#title.setAttribute('aria-live', 'polite');
    header.setAttribute('role', 'none');
    grid.setAttribute('role', 'grid');
    grid.addEventListener('keydown', (event) => this.#onKey(event));
  }

  /** `given` has the options of a CalendarPicker, and `markToday`. */
  show(selected: Date, given: Record<string, unknown>): void {
    const hadFocus = this.#buttons.some((each) => each.matches(':focus'));
    this.#given = given;
    this.#allowed = new AllowedDays(given);
    this.#selected = selected;
    const radius = number(given.hintRadius) ?? -1;
    this.element.style.setProperty('--ark-day-radius', `${radius < 0 ? ROUND : clamp(radius, 0, ROUND)}px`);
    this.#moveTo(selected, 1);
    if (hadFocus) this.focus();
  }

  focus(): void {
    this.#buttons.find((each) => each.tabIndex === 0)?.focus({ preventScroll: true });
  }

  /** Weeks start on Sunday. */
  #dayAt(place: number): Date {
    const first = addDays(this.#cursor, 1 - this.#cursor.getDate());
    return addDays(first, place - first.getDay());
  }

  #moveTo(date: Date, direction: number): void {
    this.#cursor = this.#allowed.nearest(date, direction);
    const language = languageOf(this.element);
    const [weekday, full] = [{ weekday: 'short' } as const, { dateStyle: 'full' } as const].map(
      (style) => new Intl.DateTimeFormat(language, style),
    );
    setText(this.#title, this.#cursor.toLocaleDateString(language, { year: 'numeric', month: 'long' }));
    for (const [place, cell] of this.#weekdays.entries()) setText(cell, weekday.format(this.#dayAt(place)));
    for (const [place, cell] of this.#cells.entries()) {
      const [day, element] = [this.#dayAt(place), this.#buttons[place]];
      const isToday = dayOf(day) === dayOf(new Date());
      setText(labelled(element, full.format(day)), String(day.getDate()));
      setAttribute(element, 'aria-current', isToday ? 'date' : undefined);
      element.disabled = !this.#allowed.has(day);
      element.tabIndex = dayOf(day) === dayOf(this.#cursor) ? 0 : -1;
      cell.setAttribute('aria-selected', String(dayOf(day) === dayOf(this.#selected)));
      cell.toggleAttribute('data-outside', day.getMonth() !== this.#cursor.getMonth());
      cell.toggleAttribute('data-marked', isToday && this.#given.markToday === true);
    }
  }

  #onKey(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const toEnds: Record<string, number> = { Home: -this.#cursor.getDay(), End: WEEK - 1 - this.#cursor.getDay() };
    const [days, months] = [DAY_KEYS[key] ?? toEnds[key], MONTH_KEYS[key]];
    if (days !== undefined) this.#moveTo(addDays(this.#cursor, days), days || 1);
    else if (months) this.#moveTo(addMonths(this.#cursor, shiftKey ? months * 12 : months), months);
    else return;
    event.preventDefault();
    this.focus();
  }
}
