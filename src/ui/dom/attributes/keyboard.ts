import { KeyType } from '../../enums.ts';
import type { AttributeGroup, Feature } from '../component.ts';
import { NS_PER_MS } from '../shared/events.ts';
import { serialOf } from '../shared/serials.ts';
import { number } from '../values.ts';

const onKeyEvent: Feature = (view, signal) => {
  const listener = (event: KeyboardEvent): void => {
    const type = event.type === 'keydown' ? KeyType.Down : KeyType.Up;
    const keyText = `KEYCODE_${event.code
      .replace(/^(Key|Digit)/, '')
      .replace(/^Arrow/, 'DPAD_')
      .toUpperCase()}`;
    view.emit('onKeyEvent', { type, keyText, timestamp: Math.round(event.timeStamp * NS_PER_MS) }, serialOf(event));
  };
  view.element.addEventListener('keydown', listener, { signal });
  view.element.addEventListener('keyup', listener, { signal });
};

function whenFocusCrosses(event: string, name: 'focusin' | 'focusout'): Feature {
  return (view, signal) => {
    const listener = ({ relatedTarget }: FocusEvent): void => {
      if (!view.element.contains(relatedTarget as Node | null)) view.emit(event);
    };
    view.element.addEventListener(name, listener, { signal });
  };
}

export const keyboard: AttributeGroup = {
  styles: {
    focusable: (can) => ({ '@tabindex': can === undefined ? undefined : can ? 0 : -1 }),
    tabIndex: (index) => ({ '@tabindex': (number(index) ?? 0) < 0 ? -1 : 0 }),
  },
  features: {
    onKeyEvent,
    onFocus: whenFocusCrosses('onFocus', 'focusin'),
    onBlur: whenFocusCrosses('onBlur', 'focusout'),
  },
};
