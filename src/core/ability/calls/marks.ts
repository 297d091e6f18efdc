/** The marks by which an argument or result of `remote` is passed in another way than as a copy. */

import { BusinessError, badArgument, checkFunction, ErrorCode, messageOf } from '../../base/errors.ts';
import { isObject } from '../../base/identity.ts';

/** For each function that has been given to `callback`, and for each that it has returned, the latter. */
export const callbacks = new WeakMap<object, object>();
/** For each value that has been given to `transfer` and not yet sent: adds its list to the call's Transfer. */
export const transfers = new WeakMap<object, (earlier: Transfer | undefined) => Transfer>();

/** The objects that move with one call. Only `transfer` makes one, so other apps do not ship this. */
export class Transfer {
  readonly objects = new Set<object>();

  moves(raw: object): boolean {
    return this.objects.has(raw) || (ArrayBuffer.isView(raw) && this.objects.has(raw.buffer));
  }

  /** Takes them from the app now. The message is posted only later, once the hub has this context's writes. */
  take(aside: object[]): { aside: object[]; transferred: Transferable[] } {
    const transfer = [...this.objects] as Transferable[];
    try {
      const copyable = aside.map((each) => (Array.isArray(each) ? undefined : each));
      const [copies, transferred] = structuredClone([copyable, transfer] as const, { transfer });
      return { aside: copies.map((copy, index) => copy ?? aside[index]), transferred };
    } catch (cause) {
      throw new BusinessError(ErrorCode.UnsupportedValue, `Check the list given to transfer(). ${messageOf(cause)}`);
    }
  }
}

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
  transfers.set(value, (all = new Transfer()) => {
    transfers.delete(value);
    for (const each of transferables) all.objects.add(each);
    return all;
  });
  return value;
}

export function isCallback(value: object): boolean {
  return callbacks.get(value) === value;
}
