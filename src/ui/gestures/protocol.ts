/** How a component's gestures reach the page: as the arguments of one attribute, `gesture`, whatever bound them. */

export type GestureKind = 'Tap' | 'LongPress' | 'Pan' | 'Pinch' | 'Rotation' | 'Swipe' | 'GestureGroup';

/** The attribute that has bound a gesture. */
export type Precedence = 'gesture' | 'priorityGesture' | 'parallelGesture';

/** One gesture or group. They are listed flat, since a group may be nested deeper than an argument can be. */
export interface GestureEntry {
  gestureKind: GestureKind;
  /** Its options, callbacks and `allowedTypes`, under ArkUI's names. */
  given: Record<string, unknown>;
  /** Its group's index in the list, or else how it is bound. */
  boundBy: number | Precedence;
  /** A `GestureMask`. */
  mask?: unknown;
}

/** How far a finger moves before it pans or scrolls, unless a gesture says otherwise. */
export const PAN_DISTANCE = 5;
