import type { Component } from '../component.ts';
import { FIELD_CSS } from '../shared/field.ts';
import { options } from '../values.ts';

/** The local day, as a date field spells it. */
function day(date: unknown): string | undefined {
  if (!(date instanceof Date) || Number.isNaN(date.getTime())) return undefined;
  const pad = (part: number, digits = 2): string => String(part).padStart(digits, '0');
  return `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
}

export const DatePicker: Component = {
  tag: 'input',
  isLeaf: true,
  css: FIELD_CSS,
  args: (given) => ({
    '@type': 'date',
    '@required': '',
    '@min': day(options(given).start) ?? '1970-01-01',
    '@max': day(options(given).end) ?? '2100-12-31',
  }),
  uses: ['onChange', 'onDateChange'],
  accepts: ['lunar', 'textStyle', 'selectedTextStyle', 'disappearTextStyle'],
  mount(view) {
    const input = view.element as HTMLInputElement;
    let chosen = day(new Date()) as string;
    input.value = chosen;
    input.addEventListener('change', () => {
      // A date that is being typed is at times incomplete or out of range.
      if (!input.validity.valid) return;
      chosen = input.value;
      const date = new Date(`${chosen}T00:00`);
      const parts = { year: date.getFullYear(), month: date.getMonth(), day: date.getDate() };
      view.emitChange({ $selected: [date], onChange: [parts], onDateChange: [date] });
    });
    input.addEventListener('blur', () => {
      input.value = chosen;
    });
    return {
      update(changed) {
        const wanted = day(options(view.get('args')).selected);
        if (!changed.has('args') || !wanted || wanted === chosen || view.isAhead) return;
        chosen = wanted;
        input.value = wanted;
      },
    };
  },
};
