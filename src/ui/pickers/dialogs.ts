/** The pickers' dialogs. Each is a standard dialog around a node that tells, by `onValue`, what it shows. */

import { checkObject } from '../../core/base/errors.ts';
import { warn } from '../../core/base/reporter.ts';
import { currentPages, type DialogButton, openDialog } from '../dialogs/dialog.ts';
import { DialogButtonStyle } from '../dialogs/enums.ts';
import type { Layer } from '../dialogs/layer.ts';
import { ButtonStyleMode } from '../enums.ts';
import type { Pages } from '../pages.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import { type View, viewBeingBuilt } from '../tree/view.ts';
import { withFlatCascade } from './cascade.ts';

type Options = Record<string, unknown>;

interface Kind {
  name: string;
  /** What a screen reader calls the dialog. */
  label: string;
  node: string;
  /** The dialog's options that are attributes of the node. The node gets all of them as its argument. */
  attributes: string[];
  /** What each callback is called with, from the arguments of the node's events. */
  results(...value: unknown[]): { plain: unknown; date?: Date; title?: unknown };
}

const TEXT_STYLES = ['textStyle', 'selectedTextStyle', 'disappearTextStyle'];

function buttonOf(value: string, given: unknown, action: () => void): DialogButton {
  const { style, ...look } = Object(given);
  return {
    ...look,
    value,
    action,
    style: style === ButtonStyleMode.EMPHASIZED ? DialogButtonStyle.HIGHLIGHT : undefined,
  };
}

function open(kind: Kind, options: Options = {}): void {
  checkObject(options, `The argument of ${kind.name}.show`, '{ onAccept: (value) => {} }');
  // The dialog's own node has no use for what may be a long list.
  const { range: _, ...shared } = options;
  const [cancelLabel, acceptLabel] = currentPages().config.language?.startsWith('zh')
    ? ['取消', '确定']
    : ['Cancel', 'OK'];
  const given = withFlatCascade(options);
  const call = (name: string, ...args: unknown[]): unknown => {
    const callback = options[name];
    return typeof callback === 'function' && dialog.guard(() => callback(...args), `${kind.name}'s ${name}`);
  };
  const tell = (name: string, value: unknown[], dateName = ''): void => {
    const { plain, date } = kind.results(...value);
    call(name, plain);
    if (date) call(dateName, date);
  };
  let shown: unknown[] = [];
  const describe = (node: Call): void => {
    node.args(given);
    for (const name of kind.attributes) if (options[name] !== undefined) node.set(name, options[name]);
    for (const name of ['onScrollStop', 'onEnterSelectedArea']) {
      if (options[name]) node.set(name, (...value: unknown[]) => dialog.isShowing && tell(name, value));
    }
    node.set('onChange', (...value: unknown[]) => dialog.isShowing && tell('onChange', value, 'onDateChange'));
    node.set('onValue', (...value: unknown[]) => {
      const { title } = kind.results(...value);
      shown = value;
      if (title) dialog.amend({ title });
    });
  };
  const cancel = (): unknown => call('onCancel');
  const buttons = [
    buttonOf(cancelLabel, options.cancelButtonStyle, cancel),
    buttonOf(acceptLabel, options.acceptButtonStyle, () => tell('onAccept', shown, 'onDateAccept')),
  ];
  const dialog: Layer = openDialog({ ...shared, accessibilityText: kind.label, buttons, cancel }, () => {
    new BuiltIn(viewBeingBuilt() as View, kind.node, undefined, describe).mount();
  });
}

export const TextPickerDialog = {
  show(options?: Options): void {
    const attributes = [
      ...TEXT_STYLES,
      ...[
        'defaultPickerItemHeight',
        'canLoop',
        'disableTextStyleAnimation',
        'defaultTextStyle',
        'selectedBackgroundStyle',
      ],
    ];
    const results: Kind['results'] = (value, index) => ({ plain: { value, index } });
    open({ name: 'TextPickerDialog', label: 'Choose', node: 'TextPicker', attributes, results }, options);
  },
};

export const TimePickerDialog = {
  show(options?: Options): void {
    const attributes = [...TEXT_STYLES, 'useMilitaryTime', 'dateTimeOptions', 'enableCascade'];
    const results: Kind['results'] = (plain) => ({ plain });
    open({ name: 'TimePickerDialog', label: 'Choose a time', node: 'TimePicker', attributes, results }, options);
  },
};

export const DatePickerDialog = {
  show(options?: Options): void {
    if (options?.lunar || options?.lunarSwitch) {
      warn('The options lunar and lunarSwitch of DatePickerDialog are not supported. It shows the Gregorian calendar.');
    }
    const results: Kind['results'] = (given, title) => {
      const date = given as Date;
      const time = options?.showTime && { hour: date.getHours(), minute: date.getMinutes() };
      const plain = { year: date.getFullYear(), month: date.getMonth(), day: date.getDate(), ...Object(time) };
      return { plain, date: new Date(date), title };
    };
    open(
      { name: 'DatePickerDialog', label: 'Choose a date', node: 'DateWheels', attributes: TEXT_STYLES, results },
      options,
    );
  },
};

export const CalendarPickerDialog = {
  show(options?: Options): void {
    const results: Kind['results'] = (date) => ({ plain: new Date(date as Date) });
    open({ name: 'CalendarPickerDialog', label: 'Choose a day', node: 'Month', attributes: [], results }, options);
  },
};

export function addDatePickerDialog({ scene }: Pages): void {
  Object.assign(scene.uiContext, { showDatePickerDialog: DatePickerDialog.show });
}

export function addTimePickerDialog({ scene }: Pages): void {
  Object.assign(scene.uiContext, { showTimePickerDialog: TimePickerDialog.show });
}

export function addTextPickerDialog({ scene }: Pages): void {
  Object.assign(scene.uiContext, { showTextPickerDialog: TextPickerDialog.show });
}

/** A UIContext has no method for this one, so this only stands for the node that a site has to ship. */
export function addCalendarPickerDialog(): void {}
