/** Gives instances the methods of their class, now or whenever that class is loaded. */

import { prototypeNamed } from '../values/classes.ts';
import type { Observable } from './observable.ts';

type Waiting = Set<WeakRef<Observable>>;

// The class may never be loaded, so waiting for it must not keep an instance alive.
const waitingByName = new Map<string, Waiting>();
const forgetter = new FinalizationRegistry<[Waiting, WeakRef<Observable>]>(([waiting, gone]) => waiting.delete(gone));

export function setClass(observable: Observable, className: string): void {
  observable.className = className;
  if (!className) return;
  const prototype = prototypeNamed(className);
  if (prototype) {
    // An instance of an unnamed subclass is more than its name says, and stays so.
    if (!Object.prototype.isPrototypeOf.call(prototype, observable.raw))
      Reflect.setPrototypeOf(observable.raw, prototype);
    return;
  }
  const waiting: Waiting = waitingByName.get(className) ?? new Set();
  const instance = new WeakRef(observable);
  waitingByName.set(className, waiting.add(instance));
  forgetter.register(observable, [waiting, instance]);
}

export function classLoaded(className: string): void {
  const waiting = waitingByName.get(className) ?? [];
  waitingByName.delete(className);
  for (const instance of waiting) {
    const observable = instance.deref();
    if (observable?.className !== className) continue;
    setClass(observable, className);
    observable.changedSomehow();
  }
}
