/** The marks by which an argument or result of `remote` is passed in another way than as a copy. */

import { badArgument, checkFunction } from '../../base/errors.ts';
import { isObject } from '../../base/identity.ts';

/** For each function that has been given to `callback`, and for each that it has returned, the latter. */
export const callbacks = new WeakMap<object, object>();
/** What each value that has been given to `transfer` takes with it, until it is sent. */
export const transfers = new WeakMap<object, Transferable[]>();

/**
 * Lets a function be an argument or result of `remote`, or a part of one. The function stays in its own context, and
 * the other side gets an asynchronous one that calls it. That sees all that its caller wrote before.
 *
 * @example
 * await indexer.remote.index({ onProgress: callback((done: number) => show(done)) });
 */
export function callback<Args extends unknown[], Result>(
  target: (...args: Args) => Result,
): (...args: Args) => Promise<Awaited<Result>> {
  checkFunction(target, 'The argument of callback');
  const marked = callbacks.get(target) ?? (async (...args: Args) => target(...args));
  callbacks.set(target, marked).set(marked, marked);
  return marked as (...args: Args) => Promise<Awaited<Result>>;
}

/**
 * Marks an argument or result of `remote`, or a part of one, so that `transferables` move to the other side and are not
 * copied. From the call on, they can no longer be used here.
 *
 * @example
 * await painter.remote.use(transfer(canvas, [canvas]));
 */
export function transfer<T extends object>(value: T, transferables: readonly object[]): T {
  if (!isObject(value)) throw badArgument('The first argument of transfer', 'an object', value);
  if (!Array.isArray(transferables)) {
    throw badArgument('The second argument of transfer', 'an array, such as [canvas]', transferables);
  }
  transfers.set(value, [...transferables]);
  return value;
}

export function isCallback(value: object): boolean {
  return callbacks.get(value) === value;
}
