import type { Component } from '../component.ts';
import { choose, whenSet } from '../shared/control.ts';
import { FIELD_CSS } from '../shared/field.ts';
import { options } from '../values.ts';

/** The local day, as a date field spells it. */
function day(date: unknown): string | undefined {
  if (!(date instanceof Date) || Number.isNaN(date.getTime())) return undefined;
  const pad = (part: number, digits = 2): string => String(part).padStart(digits, '0');
  return `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
}

/** Two for the day, two for the month and four for the year, in whichever order. */
const DIGITS_IN_DATE = 8;

export const DatePicker: Component = {
  tag: 'input',
  isLeaf: true,
  css: `${FIELD_CSS} &:focus:invalid { outline-color: #e84026; }`,
  optionNames: ['selected', 'start', 'end'],
  args: (given) => ({
    '@type': 'date',
    '@required': '',
    '@min': day(options(given).start) ?? '1970-01-01',
    '@max': day(options(given).end) ?? '2100-12-31',
  }),
  uses: ['onChange', 'onDateChange'],
  accepts: ['lunar', 'textStyle', 'selectedTextStyle', 'disappearTextStyle', 'canLoop', 'enableHapticFeedback'],
  mount(view) {
    const input = view.element as HTMLInputElement;
    let chosen = day(new Date()) as string;
    /** On the way to the date that is meant, the field holds others: 3 February comes before 30 February. */
    let isTyping = false;
    /** How many digits have been typed in a row. */
    let digits = 0;
    const isSet = whenSet(view, 'selected');
    const commit = (): void => {
      if (!input.validity.valid) return;
      [isTyping, digits] = [false, 0];
      if (input.value === chosen) return;
      chosen = input.value;
      const date = new Date(`${chosen}T00:00`);
      const parts = { year: date.getFullYear(), month: date.getMonth(), day: date.getDate() };
      choose(view, 'selected', date, { onChange: [parts], onDateChange: [date] });
    };
    const finishTyping = (): void => {
      if (isTyping) commit();
      [isTyping, digits] = [false, 0];
      if (input.value !== chosen) input.value = chosen;
    };
    input.value = chosen;
    input.addEventListener('keydown', ({ key }) => {
      digits = /^\d$/.test(key) ? digits + 1 : 0;
      isTyping ||= digits > 0 || key === 'Backspace' || key === 'Delete';
      if (key !== 'Enter' || !isTyping) return;
      // Firefox keeps a half-typed part out of the value until that part loses the focus.
      input.blur();
      input.focus();
    });
    input.addEventListener('pointerdown', () => {
      digits = 0;
    });
    input.addEventListener('change', () => {
      if (!isTyping || digits === DIGITS_IN_DATE) commit();
    });
    input.addEventListener('blur', finishTyping);
    return {
      update(changed) {
        const wanted = day(options(view.get('args')).selected);
        if (!isSet(changed) || !wanted || wanted === chosen) return;
        chosen = wanted;
        if (!isTyping) input.value = wanted;
      },
    };
  },
};
