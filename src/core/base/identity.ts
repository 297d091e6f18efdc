/** Stands for an entry that does not exist, since `undefined` is a value like any other. */
export const ABSENT: unique symbol = Symbol.for('arkstage absent');
export type Absent = typeof ABSENT;

/** True for whatever has an identity, functions included. */
export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** ArkUI's `===`, except that NaN over NaN is no change either. */
export function isUnchanged(before: unknown, now: unknown): boolean {
  return before === now || Object.is(before, now);
}
