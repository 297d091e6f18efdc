/** A signal holds its observers strongly. These helpers keep that from holding the observer's owner alive too. */

import type { Observer } from './signal.ts';

/**
 * A callback that does not keep `target` alive. It is a bound function and not a closure: if a minifier inlined this
 * function, a closure would capture the caller's variables, `target` among them.
 */
export function weakly<T extends object, R>(target: T, call: (target: T) => R): () => R | undefined {
  return (callIfAlive<T, R>).bind(undefined, new WeakRef(target), call);
}

function callIfAlive<T extends object, R>(reference: WeakRef<T>, call: (target: T) => R): R | undefined {
  const alive = reference.deref();
  return alive && call(alive);
}

type Stoppable = Pick<Observer, 'stop'>;

const finalizer = new FinalizationRegistry<Stoppable>((observer) => observer.stop());

/** Stops the observer once `target` has been collected. */
export function stopWith(target: object, observer: Stoppable): void {
  finalizer.register(target, observer);
}
