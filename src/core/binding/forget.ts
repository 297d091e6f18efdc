import { refuseErased } from '../base/errors.ts';
import type { Context } from './context.ts';

/**
 * Empties every shared store of a context that is in no app, whether or not keys are in use. Watchers are notified.
 *
 * The app may still hold the old objects, even as the constants that it passes for defaults, since a store adopts what
 * it is given. They have the last user's data, so from now on they can be neither changed nor stored.
 */
export function forgetEverything(context: Context): void {
  context.finishRun();
  for (const object of context.bindings.releaseAll()) if (object.kind !== 'function') object.beforeUse = refuseErased;
  context.stale.exist = true;
  for (const part of context.parts) part.forget?.();
  context.replica.clear();
}
