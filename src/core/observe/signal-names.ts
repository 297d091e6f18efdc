/** An object has a signal for each entry, named by the entry's key, and these three for the object as a whole. */

/** Signal of an object: any change to its first level. */
export const ANYTHING: unique symbol = Symbol.for('arkstage anything');
/** Signal of an object or store: its set of keys. */
export const KEYS: unique symbol = Symbol.for('arkstage keys');
/** Signal of an object: the changes that a device tells V1 subscribers about. */
export const V1_NOTICE: unique symbol = Symbol('V1 notice');
