import { BusinessError } from '../../base/errors.ts';
import type { Context } from '../../binding/context.ts';
import { resumed } from '../../features/serial/handlers.ts';

/** The last argument that asynchronous methods take in place of a promise. On success `err.code` is 0. */
export type AsyncCallback<T> = (err: BusinessError, data: T) => void;

/** Gives the outcome to the callback if the last of `args` is one, and otherwise returns it. Either is a handler. */
export function toCallbackOrPromise<T>(context: Context, args: unknown[], work: Promise<T>): Promise<T> | undefined {
  const outcome = resumed(context, work);
  const callback = args.at(-1);
  if (typeof callback !== 'function') return outcome;
  const answer = (error: unknown, data?: T): void =>
    context.reporter.guard('An asynchronous callback', () => callback(error, data));
  outcome.then((data) => answer(new BusinessError(0, ''), data), answer);
  return undefined;
}
