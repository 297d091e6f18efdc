import type { AttributeGroup, Feature } from '../component.ts';
import { areaOf } from '../shared/events.ts';

function whenResized(event: string): Feature {
  return (view, signal) => {
    const origin = { x: 0, y: 0 };
    let before: object = { width: 0, height: 0, position: origin, globalPosition: origin };
    const observer = new ResizeObserver(() => {
      // A covered page keeps its size on a device.
      if (!view.element.getClientRects().length) return;
      const now = areaOf(view.element);
      view.emit(event, before, now);
      before = now;
    });
    observer.observe(view.element, { box: 'border-box' });
    signal.addEventListener('abort', () => observer.disconnect());
  };
}

export const area: AttributeGroup = {
  features: {
    onAreaChange: whenResized('onAreaChange'),
    onSizeChange: whenResized('onSizeChange'),
  },
};
