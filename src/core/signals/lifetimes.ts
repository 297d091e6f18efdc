/** A signal holds its observers strongly. These helpers keep that from holding the observer's owner alive too. */

import type { Observer } from './signal.ts';

/** A callback that does not keep `target` alive. */
export function weakly<T extends object, R>(target: T, call: (target: T) => R): () => R | undefined {
  const reference = new WeakRef(target);
  return () => {
    const alive = reference.deref();
    return alive && call(alive);
  };
}

type Stoppable = Pick<Observer, 'stop'>;

const finalizer = new FinalizationRegistry<Stoppable>((observer) => observer.stop());

/** Stops the observer once `target` has been collected. */
export function stopWith(target: object, observer: Stoppable): void {
  finalizer.register(target, observer);
}
