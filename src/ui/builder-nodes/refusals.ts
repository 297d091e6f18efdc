/** The members of nodes that a browser cannot provide. Each throws an error that names it and says what to use. */

import { refusal } from '../refusal.ts';

/** Names, by the reason that is given for them. */
type Refused = Record<string, string[]>;

export const OF_BUILDER_NODE: Refused = {
  'Call the code of the handler directly.': ['postTouchEvent', 'postInputEvent'],
};

export const OF_FRAME_NODE: Refused = {
  'Use appendChild and commonAttribute of the FrameNode.': ['getRenderNode'],
  'Set handlers and gestures through commonAttribute, or in the builder.': ['commonEvent', 'gestureEvent'],
  'The page lays nodes out. Use onAreaChange.': [
    ...['getPositionToWindow', 'getPositionToParent', 'getPositionToScreen', 'getGlobalPositionOnDisplay'],
    ...['getPositionToWindowWithTransform', 'getPositionToParentWithTransform', 'getPositionToScreenWithTransform'],
    ...['convertPosition', 'convertPositionToWindow', 'convertPositionFromWindow', 'getMeasuredSize'],
    ...['getLayoutPosition', 'setMeasuredSize', 'setLayoutPosition', 'measure', 'layout', 'setNeedsLayout'],
  ],
  'Keep the value that the attribute is set to.': [
    ...['getUserConfigBorderWidth', 'getUserConfigPadding', 'getUserConfigMargin', 'getUserConfigSize', 'getId'],
    ...['getOpacity', 'isVisible', 'isClipToFrame', 'getInspectorInfo', 'getCustomProperty', 'getNodePropertyValue'],
  ],
  'Draw on a Canvas.': ['invalidate'],
  'Change commonAttribute inside animateTo.': ['createAnimation', 'cancelAnimations'],
};

const prepared = /* @__PURE__ */ new WeakSet<object>();

/**
 * Call it in the constructor: as a side effect of the module, it would put the class in every site. A subclass can
 * still declare a method or a field with one of the names.
 */
export function refuse({ prototype }: { prototype: object }, refused: Refused): void {
  if (prepared.has(prototype)) return;
  prepared.add(prototype);
  for (const [reason, names] of Object.entries(refused)) {
    for (const name of names) {
      Object.defineProperty(prototype, name, {
        get(): never {
          throw refusal(name, reason);
        },
        set(value: unknown): void {
          Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
        },
      });
    }
  }
}
