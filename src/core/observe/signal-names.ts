/** An object has a signal for each entry, named by the entry's key, and these three for the object as a whole. */

/** Changes whenever any of the object's own entries does. */
export const ANYTHING: unique symbol = Symbol.for('arkstage anything');
/** Changes when an object or a store gains or loses a key. */
export const KEYS: unique symbol = Symbol.for('arkstage keys');
/** Changes only when a device would notify the object's V1 subscribers. */
export const V1_NOTICE: unique symbol = Symbol('V1 notice');
