import type { Component } from '../component.ts';
import { AllowedDays, CALENDAR_CSS, Calendar, dayOf } from '../pickers/calendar.ts';
import { validDate } from '../pickers/moments.ts';
import { options } from '../values.ts';

/** The content of a CalendarPickerDialog, whose options are its argument. */
export const Month: Component = {
  isLeaf: true,
  css: `padding: 16px 8px 0; ${CALENDAR_CSS}`,
  mount(view) {
    let selected: Date | undefined;
    const draw = (): void => {
      const given = options(view.get('args'));
      selected ??= new AllowedDays(given).nearest(validDate(given.selected) ?? new Date(), 1);
      calendar.show(selected, given);
      view.emit('onValue', selected);
    };
    const calendar = new Calendar((date) => {
      if (selected && dayOf(date) !== dayOf(selected)) view.emit('onChange', date);
      selected = date;
      draw();
    });
    view.element.append(calendar.element);
    // By then it is in its window, whose language it follows.
    return { update: () => queueMicrotask(draw) };
  },
};
