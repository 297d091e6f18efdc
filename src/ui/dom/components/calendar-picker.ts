import { Placement } from '../../enums.ts';
import { CalendarAlign } from '../../pickers/enums.ts';
import type { Behaviour, Component, View } from '../component.ts';
import { button, claim, create, setText } from '../elements.ts';
import { keepBeside, type Wish } from '../layers/floating.ts';
import { AllowedDays, addDays, CALENDAR_CSS, Calendar, dayOf } from '../pickers/calendar.ts';
import { languageOf, validDate } from '../pickers/moments.ts';
import { choose, whenSet } from '../shared/control.ts';
import { font } from '../shared/font.ts';
import { glyph, labelled, PLAIN_BUTTON_CSS } from '../shared/glyphs.ts';
import { isAwayFrom } from '../shared/leaving.ts';
import { windowContentOf } from '../shared/widths.ts';
import { color, options, pick } from '../values.ts';

const GAP = 8;
const PLACEMENTS = { [CalendarAlign.START]: Placement.BottomLeft, [CalendarAlign.CENTER]: Placement.Bottom };

function wishOf(view: View): Wish {
  const [align, given] = view.all('edgeAlign');
  const offset = { x: options(given).dx, y: options(given).dy };
  return { placement: pick(PLACEMENTS, align) ?? Placement.BottomRight, gap: GAP, offset };
}

function mount(view: View): Behaviour {
  const isSet = whenSet(view, 'selected');
  const given = (): Record<string, unknown> => ({ ...options(view.get('args')), markToday: view.get('markToday') });
  let selected = new Date();
  /** Aborts when the calendar closes. */
  let showing: AbortController | undefined;

  const draw = (): void => {
    const format = { year: 'numeric', month: '2-digit', day: '2-digit' } as const;
    setText(entry, selected.toLocaleDateString(languageOf(view.element), format));
    entry.setAttribute('aria-expanded', String(showing !== undefined));
  };
  const take = (date: Date | undefined): void => {
    if (!date || dayOf(date) === dayOf(selected)) return;
    selected = date;
    draw();
    choose(view, 'selected', date, { onChange: [date] });
  };
  const stepper = (label: string, days: number, strokes: string): HTMLElement => {
    const step = (): void => take(new AllowedDays(given()).from(addDays(selected, days), days));
    return labelled(button('', step, glyph(strokes)), label);
  };
  const open = (): void => {
    const { element } = view;
    showing = new AbortController();
    const { signal } = showing;
    const closeIfOutside = (event: Event): unknown => isAwayFrom(element, event) && hide();
    popover.hidden = false;
    // In the top layer no ancestor clips it. happy-dom has none.
    popover.showPopover?.();
    calendar.show(selected, given());
    calendar.focus();
    keepBeside(element, popover, windowContentOf(element) ?? element, () => wishOf(view), signal);
    for (const name of ['pointerdown', 'focusin']) document.addEventListener(name, closeIfOutside, { signal });
    draw();
  };
  const hide = (): void => {
    showing?.abort();
    showing = undefined;
    popover.hidePopover?.();
    popover.hidden = true;
    draw();
  };
  const close = (): void => {
    hide();
    entry.focus();
  };
  const calendar = new Calendar((date) => {
    take(date);
    close();
  });
  const entry = button('ark-calendar-entry', () => (showing ? close() : open()));
  const steppers = [stepper('Next day', 1, 'M6 15l6-6 6 6'), stepper('Previous day', -1, 'M6 9l6 6 6-6')];
  const popover = labelled(create('div', 'ark-calendar-popover', calendar.element), 'Calendar');

  popover.popover = 'manual';
  popover.hidden = true;
  // A press on its title would otherwise take the focus out, and Escape with it.
  popover.tabIndex = -1;
  popover.setAttribute('role', 'dialog');
  entry.setAttribute('aria-haspopup', 'dialog');
  popover.addEventListener('click', claim);
  view.element.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || !showing) return;
    // It closes only the calendar, and not a dialog that the picker is in.
    event.preventDefault();
    event.stopPropagation();
    close();
  });
  view.signal.addEventListener('abort', () => showing?.abort());
  view.element.append(entry, popover, create('div', 'ark-calendar-steps', ...steppers));
  return {
    update(changed) {
      const wanted = isSet(changed) ? validDate(given().selected) : undefined;
      selected = new AllowedDays(given()).nearest(wanted ?? selected, 1);
      if (showing && wanted) calendar.show(selected, given());
      // By then it is in its window, whose language it follows.
      queueMicrotask(draw);
    },
  };
}

export const CalendarPicker: Component = {
  isLeaf: true,
  css: `
    display: flex; border: 1px solid var(--ark-line); border-radius: 8px; color: var(--ark-text); font-size: 16px;
    &:not([data-tall]) { min-height: 40px; }
    &[inert] { opacity: 0.4; }
    & > .ark-calendar-entry {
      ${PLAIN_BUTTON_CSS} flex: auto; padding: 0 12px; border-radius: 7px 0 0 7px; white-space: nowrap;
      font-variant-numeric: tabular-nums;
    }
    & > .ark-calendar-steps {
      display: grid; border-inline-start: 1px solid var(--ark-line); font-size: 14px;
      & > button { ${PLAIN_BUTTON_CSS} padding: 0 8px; }
    }
    & > .ark-calendar-popover {
      position: absolute; inset: 0 auto auto 0; margin: 0; padding: 12px; border: 0; border-radius: 16px;
      background: var(--ark-raised); box-shadow: 0 4px 24px #0004; outline: none;
    }
    ${CALENDAR_CSS}`,
  optionNames: ['selected', 'start', 'end', 'disabledDateRange', 'hintRadius'],
  args: () => ({ '@role': 'group' }),
  styles: { textStyle: (style) => ({ ...font(options(style).font), color: color(options(style).color) }) },
  uses: ['edgeAlign', 'markToday', 'onChange'],
  mount,
};
