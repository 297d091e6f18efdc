/**
 * The attributes that have work to do in the worker, under their names in ArkUI. Compiled code calls one of these with
 * the `Call` and the attribute's arguments, where for another attribute it calls `Call.set`.
 */

export { animation, transition } from './animation/attributes.ts';
export { overlay } from './displays/overlay.ts';
export { gesture, gestureModifier, parallelGesture, priorityGesture } from './gestures/binding.ts';
export { onKeyEvent, onTouch } from './input/propagation.ts';
export { onVisibleAreaApproximateChange, onVisibleAreaChange } from './input/visible-area.ts';
export { swipeAction } from './lists/contents.ts';
export { onRequestPopupData } from './lists/popup-data.ts';
