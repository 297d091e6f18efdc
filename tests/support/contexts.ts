import { AsyncLocalStorage } from 'node:async_hooks';
import { Context } from '../../src/core/context.ts';
import { resolveContextWith } from '../../src/core/current-context.ts';

const running = new AsyncLocalStorage<Context>();

/** Runs `work`, and all that it goes on to await, as that context. */
export const runAs = <T>(context: Context, work: () => T): T => running.run(context, work);

/** Gives code outside `runAs` an empty context. */
export function resetContext() {
  const outer = new Context();
  resolveContextWith(() => running.getStore() ?? outer);
}

/** Resolves when all queued microtasks, the update pass among them, have run. */
export const endOfTask = () => new Promise<void>((resolve) => setImmediate(resolve));
