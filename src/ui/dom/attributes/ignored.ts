import type { AttributeGroup } from '../component.ts';

export const ignored: AttributeGroup = {
  // The worker reads these two, on the call of a reusable component. Elsewhere they have no effect.
  uses: ['reuse', 'reuseId'],
  accepts: [
    ...['sharedTransition', 'geometryTransition', 'clickEffect', 'hoverEffect'],
    ...['renderGroup', 'expandSafeArea', 'pixelRound', 'responseRegion', 'focusOnTouch'],
    ...['draggable', 'onDragStart', 'onMove', 'colorBlend', 'backgroundBlurStyle', 'accessibilityGroup'],
  ],
};
