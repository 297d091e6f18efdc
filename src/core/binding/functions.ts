/** What arkstage adds to ArkUI's API. */

import { BusinessError, checkFunction, ErrorCode } from '../base/errors.ts';
import { Watcher } from '../observe/watcher.ts';
import { currentContext } from './current-context.ts';

/**
 * Calls `read` now, and again after anything that it read from a store or an observed object has changed, here or in
 * another context. `onChange` is then called, unless the result is the same primitive as before. If the result is an
 * object, changes to its first level count too. Changes made together give one call, in a microtask.
 *
 * @returns A function that stops watching.
 * @example
 * const stop = watch(() => AppStorage.get<number>('count'), (now, before) => console.log(before, '->', now));
 */
export function watch<T>(read: () => T, onChange: (now: T, before: T) => void): () => void {
  checkFunction(read, 'The first argument of watch');
  checkFunction(onChange, 'The second argument of watch');
  const watcher = new Watcher(read, onChange, currentContext());
  return () => watcher.stop();
}

/**
 * Resolves when the hub has this context's writes, and this context has all that the hub had ordered before the call.
 * With no app started it resolves at once.
 */
export async function synced(): Promise<void> {
  await currentContext().connection?.barriers.synced();
}

/**
 * Resolves when this context's changes to persisted keys are durably on disk. Rejects if they cannot be put there, or
 * if no app is started. Saving does not wait for this call; it only tells you when saving is done.
 */
export async function saved(): Promise<void> {
  const { connection } = currentContext();
  if (!connection) {
    throw new BusinessError(ErrorCode.NoApp, 'Nothing was saved, since no app is running. Call startApp first.');
  }
  await connection.barriers.saved();
}

/**
 * Listens, in this context, for failures that have no caller: a watcher that threw, a write that was dropped, a disk
 * that is full. While there is no listener they go to `console.error`.
 *
 * @returns A function that stops listening.
 */
export function onError(listener: (error: BusinessError) => void): () => void {
  checkFunction(listener, 'The argument of onError');
  return currentContext().reporter.listen(listener);
}
