import type { AttributeGroup } from '../component.ts';

export const ignored: AttributeGroup = {
  accepts: [
    ...['animation', 'transition', 'sharedTransition', 'geometryTransition', 'clickEffect', 'hoverEffect'],
    ...['reuse', 'reuseId', 'renderGroup', 'expandSafeArea', 'pixelRound', 'responseRegion', 'focusOnTouch'],
    ...['draggable', 'onDragStart', 'onMove', 'colorBlend', 'backgroundBlurStyle', 'accessibilityGroup'],
  ],
};
