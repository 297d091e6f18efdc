import { Context } from './context.ts';

let own: Context | undefined;
let override: (() => Context | undefined) | undefined;

/** The context that the calling code runs in. A page or worker has just one. */
export function currentContext(): Context {
  const chosen = override?.();
  if (chosen) return chosen;
  own ??= new Context();
  return own;
}

/** Lets many contexts share one thread: `resolve` says which is running, or undefined for the thread's own. */
export function resolveContextWith(resolve: (() => Context | undefined) | undefined): void {
  override = resolve;
}
