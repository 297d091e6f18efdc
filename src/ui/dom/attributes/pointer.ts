import { TouchType } from '../../enums.ts';
import type { AttributeGroup, Feature } from '../component.ts';
import { baseOf, pointOf } from '../shared/events.ts';

const TOUCHES = {
  pointerdown: TouchType.Down,
  pointermove: TouchType.Move,
  pointerup: TouchType.Up,
  pointercancel: TouchType.Cancel,
};

const onTouch: Feature = (view, signal) => {
  const { element } = view;
  const down = new Set<number>();
  for (const [name, type] of Object.entries(TOUCHES)) {
    const listener = (event: PointerEvent): void => {
      if (type === TouchType.Down) down.add(event.pointerId);
      if (!down.has(event.pointerId)) return;
      if (type === TouchType.Up || type === TouchType.Cancel) down.delete(event.pointerId);
      const touches = [{ type, id: event.pointerId, ...pointOf(element, event) }];
      view.emit('onTouch', { ...baseOf(element, event), type, touches, changedTouches: touches });
    };
    // A touch goes on when it leaves the component.
    (type === TouchType.Down ? element : document).addEventListener(name, listener as EventListener, { signal });
  }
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
