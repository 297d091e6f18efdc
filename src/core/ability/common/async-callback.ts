import { BusinessError } from '../../base/errors.ts';
import type { Reporter } from '../../base/reporter.ts';

/** The last argument that asynchronous methods take in place of a promise. On success `err.code` is 0. */
export type AsyncCallback<T> = (err: BusinessError, data: T) => void;

/** Gives `outcome` to the callback if the last of `args` is one, and otherwise returns it. */
export function toCallbackOrPromise<T>(
  reporter: Reporter,
  args: unknown[],
  outcome: Promise<T>,
): Promise<T> | undefined {
  const callback = args.at(-1);
  if (typeof callback !== 'function') return outcome;
  const answer = (error: unknown, data?: T): void =>
    reporter.guard('An asynchronous callback', () => callback(error, data));
  outcome.then((data) => answer(new BusinessError(0, ''), data), answer);
  return undefined;
}
