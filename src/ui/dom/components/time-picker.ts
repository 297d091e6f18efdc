import { TimePickerFormat } from '../../pickers/enums.ts';
import type { Component } from '../component.ts';
import { bounded, languageOf, validDate } from '../pickers/moments.ts';
import { timeBounds, timeColumns, timeOf } from '../pickers/time-columns.ts';
import { WHEELS_CSS, wheelStyles, wheelsOf } from '../pickers/wheels.ts';
import { choose, whenSet } from '../shared/control.ts';
import { options } from '../values.ts';

const resultOf = ([hour, minute, second]: number[]): object => ({ hour, minute, second });

export const TimePicker: Component = {
  isLeaf: true,
  css: WHEELS_CSS,
  optionNames: ['selected', 'format', 'start', 'end'],
  args: () => ({ '@role': 'group' }),
  styles: wheelStyles,
  uses: ['useMilitaryTime', 'loop', 'dateTimeOptions', 'enableCascade', 'onChange', 'onEnterSelectedArea'],
  accepts: ['enableHapticFeedback', 'digitalCrownSensitivity'],
  mount(view) {
    const isSet = whenSet(view, 'selected');
    const given = (): Record<string, unknown> => options(view.get('args'));
    let time = timeOf(new Date());
    const draw = wheelsOf<number[]>(view, {
      columns() {
        const { start, end, format } = given();
        const bounds = timeBounds(start, end);
        time = bounded(bounds, time);
        return timeColumns(time, bounds, {
          language: languageOf(view.element),
          isMilitary: view.get('useMilitaryTime') === true,
          hasSeconds: format === TimePickerFormat.HOUR_MINUTE_SECOND,
          loops: view.get('loop') !== false && !start && !end,
          cascades: view.get('enableCascade') === true,
          digits: options(view.get('dateTimeOptions')),
        });
      },
      drawn: () => view.emit('onValue', resultOf(time)),
      entered: (value) => view.emit('onEnterSelectedArea', resultOf(value)),
      stopped(value, hasChanged) {
        if (!hasChanged) return;
        time = value;
        // A bound date keeps its day.
        const date = new Date(validDate(given().selected) ?? Date.now());
        date.setHours(time[0], time[1], time[2]);
        choose(view, 'selected', date, { onChange: [resultOf(time)] });
      },
    });
    return {
      update(changed) {
        const selected = validDate(given().selected);
        if (isSet(changed) && selected) time = timeOf(selected);
        // By then it is in its window, whose language it follows.
        queueMicrotask(draw);
      },
    };
  },
};
