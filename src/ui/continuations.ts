/** What compiled ArkTS calls so that, in a serial ability, the code after each wait is a handler too. */

import { currentContext } from '../core/binding/current-context.ts';
import { resumed } from '../core/features/serial/handlers.ts';

/** `await value` */
export function awaited(value: unknown): unknown {
  const context = currentContext();
  return context.connection?.gate ? resumed(context, Promise.resolve(value)) : value;
}

/** `for await (const item of items)` */
export function awaitedEach(items: AsyncIterable<unknown>): AsyncIterable<unknown> {
  return currentContext().connection?.gate ? resumeAfterEach(items) : items;
}

/** An argument of `then`, `catch` or `finally`. */
export function continuation(callback: unknown): unknown {
  const gate = currentContext().connection?.gate;
  if (!gate || typeof callback !== 'function') return callback;
  return function (this: unknown, ...args: unknown[]): unknown {
    const resuming = gate.resume();
    return resuming ? resuming.then(() => callback.apply(this, args)) : callback.apply(this, args);
  };
}

async function* resumeAfterEach(items: AsyncIterable<unknown>): AsyncIterable<unknown> {
  try {
    for await (const item of items) yield await awaited(item);
  } finally {
    await awaited(undefined);
  }
}
