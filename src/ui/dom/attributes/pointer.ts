import { TouchType } from '../../enums.ts';
import type { AttributeGroup, Feature } from '../component.ts';
import { type Contact, onContact, type Phase } from '../gestures/contact.ts';
import { inputOf, localPointOf } from '../gestures/events.ts';
import { FIELDS, scrollDirectionsOf } from '../gestures/native-drags.ts';
import { baseOf } from '../shared/events.ts';
import { serialOf } from '../shared/serials.ts';

const TYPES = { down: TouchType.Down, move: TouchType.Move, up: TouchType.Up, cancel: TouchType.Cancel };

const onTouch: Feature = (view, signal) => {
  const { element } = view;
  /** The fingers that came down on it, with what each did last. They stay its own when they leave it. */
  const fingers = new Map<Contact, number>();
  const touchOf = (finger: Contact): object => {
    const { pressure = 0, width = 0, height = 0 } = finger.event as Partial<PointerEvent>;
    return { type: fingers.get(finger), id: finger.id, ...localPointOf(element, finger), pressure, width, height };
  };
  const hear = (phase: Phase, contact: Contact): void => {
    const type = TYPES[phase];
    fingers.set(contact, type);
    const [touches, changedTouches] = [[...fingers.keys()].map(touchOf), [touchOf(contact)]];
    const input = inputOf(element, contact.down, contact.event);
    // One event of the browser can tell of several fingers, and of the end of one press and the start of the next.
    view.emit(
      'onTouch',
      { ...input, type, touches, changedTouches },
      [serialOf(contact.event), contact.id, type].join(),
    );
    if (phase === 'up' || phase === 'cancel') fingers.delete(contact);
  };
  onContact(element, signal, (contact) => {
    // With nothing to scroll, the browser would take a stroke for a wish to reload or to go back.
    const isHeld = !contact.isMouse && !contact.path.some((each) => each.matches(FIELDS) || scrollDirectionsOf(each));
    contact.follow({ hear, holdsTouch: () => isHeld });
    hear('down', contact);
  });
};

export const pointer: AttributeGroup = {
  features: {
    onTouch,
    onHover(view, signal) {
      const { element } = view;
      const listener = (event: Event): void =>
        view.emit('onHover', event.type === 'pointerenter', baseOf(element, event));
      element.addEventListener('pointerenter', listener, { signal });
      element.addEventListener('pointerleave', listener, { signal });
    },
  },
};
