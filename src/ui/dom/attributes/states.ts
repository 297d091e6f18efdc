import type { AttributeGroup, Feature } from '../component.ts';
import { CHECKED_BY_STATE } from '../shared/ticks.ts';
import { options } from '../values.ts';

const EVENTS = ['pointerdown', 'pointerup', 'pointercancel', 'pointerenter', 'pointerleave', 'focusin', 'focusout'];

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
      selected: element.matches(':checked, [aria-checked=true]'),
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
  const updateSoon = (): void => queueMicrotask(() => signal.aborted || update());
  // A Toggle shows its state in an attribute. An input has none, and another one in its group can change it.
  const toggles = new MutationObserver(update);
  toggles.observe(element, { attributeFilter: ['aria-checked'] });
  if (element instanceof HTMLInputElement) {
    for (const name of ['change', CHECKED_BY_STATE])
      document.addEventListener(name, updateSoon, { signal, capture: true });
  }
  signal.addEventListener('abort', () => {
    toggles.disconnect();
    view.overlay({});
  });
  return {
    update() {
      update();
      // A component takes its new value after its features have run.
      if (element instanceof HTMLInputElement) updateSoon();
    },
  };
};

export const states: AttributeGroup = {
  features: { stateStyles },
  // The worker turns a modifier into attributes, and its states into `stateStyles`.
  uses: ['attributeModifier'],
};
