import { Context } from './context.ts';

type Resolver = () => Context | undefined;

let own: Context | undefined;
let override: Resolver | undefined;

/** The context that the calling code runs in. A page or worker has just one. */
export function currentContext(): Context {
  if (override === undefined && own !== undefined) return own;
  const chosen = override?.();
  if (chosen) return chosen;
  own ??= new Context();
  return own;
}

/**
 * Lets many contexts share one thread: `resolve` says which is running, or undefined for the thread's own. Returns the
 * previous resolver.
 */
export function resolveContextWith(resolve: Resolver | undefined): Resolver | undefined {
  const replaced = override;
  override = resolve;
  return replaced;
}
