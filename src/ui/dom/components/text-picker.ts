import type { Behaviour, Component, View } from '../component.ts';
import { flag } from '../look.ts';
import { type Chooser, type Selection, TextRange } from '../pickers/text-columns.ts';
import { rankStyle, WHEELS_CSS, wheelStyles, wheelsOf } from '../pickers/wheels.ts';
import { whenSet } from '../shared/control.ts';
import { color, length, list, number, options, text } from '../values.ts';

/** What an app can select by. An earlier one wins. */
const SELECTORS = ['selectedIndex', 'selected', 'value'];

function chooserOf(name: string | undefined, given: unknown): Chooser {
  const wanted = [given].flat();
  if (name === 'value') return (items, column) => items.findIndex((item) => item.text === text(wanted[column]));
  return (_, column) => number(wanted[column]);
}

function mount(view: View): Behaviour {
  const areSet = SELECTORS.map((name) => whenSet(view, name));
  let range = new TextRange({});
  let rangeKey: string | undefined;
  let selection: Selection = [];
  const turned = (column: number, index: number): Selection =>
    range.select((_, each) => {
      if (each === column) return index;
      // In a cascade, the columns after the one that has turned have other items.
      return range.isCascade && each > column && index !== selection[column].index ? 0 : selection[each]?.index;
    });
  const draw = wheelsOf<Selection>(view, {
    columns: () =>
      selection.map(({ items, index }, column) => ({
        items,
        index,
        label: range.isMultiple ? `Column ${column + 1}` : (text(view.get('accessibilityText')) ?? 'Choice'),
        loops: view.get('canLoop') !== false,
        width: length(list(options(view.get('args')).columnWidths)[column]),
        valueAt: (each) => turned(column, each),
      })),
    drawn: () => view.emit('onValue', ...range.resultOf(selection)),
    entered: (value) => view.emit('onEnterSelectedArea', ...range.resultOf(value)),
    stopped(chosen, hasChanged) {
      const [value, index] = range.resultOf(chosen);
      selection = chosen;
      if (hasChanged) {
        view.emitChange({ $selected: [index], $value: [value], $selectedIndex: [index] });
        view.emit('onChange', value, index);
      }
      view.emit('onScrollStop', value, index);
    },
  });
  return {
    update(changed) {
      const given: Record<string, unknown> = { ...options(view.get('args')), selectedIndex: view.get('selectedIndex') };
      const key = JSON.stringify([given.range, given.cascade]);
      // With other items, what the user has chosen means nothing, unless the worker has yet to hear of it.
      const startsOver = key !== rangeKey && !view.isAhead;
      const set = SELECTORS.filter((_, place) => areSet[place](changed) || startsOver);
      const name = set.find((each) => given[each] !== undefined);
      const kept = startsOver ? [] : selection.map(({ index }) => index);
      if (key !== rangeKey) [range, rangeKey] = [new TextRange(given), key];
      selection = range.select(chooserOf(name, name ? given[name] : kept));
      draw();
    },
  };
}

export const TextPicker: Component = {
  isLeaf: true,
  css: WHEELS_CSS,
  optionNames: ['range', 'selected', 'value', 'columnWidths'],
  args: () => ({ '@role': 'group' }),
  styles: {
    ...wheelStyles,
    defaultTextStyle: rankStyle('plain'),
    disableTextStyleAnimation: (isDisabled) => ({ '@data-plain': flag(isDisabled === true) }),
    defaultPickerItemHeight(height) {
      const row = (number(height) ?? 0) > 0 ? length(height) : undefined;
      return { '--ark-row': row, '--ark-middle-row': row };
    },
    gradientHeight: (height) => ({ '--ark-given-fade': length(height, (percent) => `${percent / 2}%`) }),
    divider(style) {
      const { strokeWidth, color: line, startMargin, endMargin } = options(style);
      return {
        '--ark-band-stroke': style === null ? '0px' : length(strokeWidth),
        '--ark-band-line': color(line),
        '--ark-band-start': length(startMargin),
        '--ark-band-end': length(endMargin),
      };
    },
    selectedBackgroundStyle: (style) => ({
      '--ark-band-color': color(options(style).color),
      '--ark-band-radius': length(options(style).borderRadius),
      '--ark-band-stroke': style ? '0px' : undefined,
    }),
  },
  uses: ['selectedIndex', 'canLoop', 'onChange', 'onScrollStop', 'onEnterSelectedArea'],
  accepts: ['enableHapticFeedback', 'digitalCrownSensitivity', 'onAccept', 'onCancel'],
  mount,
};
