import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Context } from '../../src/core/binding/context.ts';
import { resolveContextWith } from '../../src/core/binding/current-context.ts';
import { Thread } from '../../src/testing/browser/thread.ts';

/** Gives code outside any simulated thread an empty context. */
export function resetContext() {
  const outer = new Context();
  resolveContextWith(() => Thread.current?.context ?? outer);
}

/** Resolves when all queued microtasks, the update pass among them, have run. */
export const endOfTask = () => new Promise<void>((resolve) => setImmediate(resolve));

/** A WeakRef keeps its object until the task that made or read it has ended. */
export async function collectGarbage() {
  await endOfTask();
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
}
