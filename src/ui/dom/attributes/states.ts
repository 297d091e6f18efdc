import type { AttributeGroup, Feature } from '../component.ts';
import { options } from '../values.ts';

const EVENTS = [
  'pointerdown',
  'pointerup',
  'pointercancel',
  'pointerenter',
  'pointerleave',
  'focusin',
  'focusout',
  'change',
];

/** Lays the attributes of each state that holds over the component's own. */
const stateStyles: Feature = (view, signal) => {
  const { element } = view;
  let isPressed = false;
  let isFocused = false;
  let isHovered = false;

  const update = (): void => {
    const styles = options(view.get('stateStyles'));
    const states = {
      normal: true,
      selected: element.matches(':checked'),
      hovered: isHovered,
      focused: isFocused,
      clicked: isPressed,
      pressed: isPressed,
      disabled: view.get('enabled') === false,
    };
    const looks = Object.entries(states).map(([state, holds]) => holds && view.lookOf(options(styles[state])));
    view.overlay(Object.assign({}, ...looks));
  };
  const follow = (event: Event): void => {
    if (event.type.startsWith('focus')) isFocused = event.type === 'focusin';
    else isPressed = event.type === 'pointerdown';
    if (event.type === 'pointerenter' || event.type === 'pointerleave') isHovered = event.type === 'pointerenter';
    update();
  };

  for (const name of EVENTS) element.addEventListener(name, follow, { signal });
  signal.addEventListener('abort', () => view.overlay({}));
  return { update };
};

export const states: AttributeGroup = {
  features: { stateStyles },
  // The worker turns a modifier into attributes, and its states into `stateStyles`.
  uses: ['attributeModifier'],
};
