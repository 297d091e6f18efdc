/** Gives an object that arrived with a class name its prototype: now, or when that class is registered later. */

import type { Kind } from '../base/kinds.ts';
import { fill } from './access.ts';
import { prototypeNamed, withoutDeepMark } from './classes/names.ts';
import { inherits } from './classes/prototypes.ts';
import { tracedClassOf } from './classes/traced-classes.ts';
import { type Observable, Tracing } from './observable.ts';
import { observableOf } from './registry.ts';

type Waiting = Set<WeakRef<Observable>>;

// The class may never be loaded, so waiting for it must not keep an instance alive.
const waitingByName = new Map<string, Waiting>();
const forgetter = new FinalizationRegistry<[Waiting, WeakRef<Observable>]>(([waiting, gone]) => waiting.delete(gone));

export function setClass(observable: Observable, crossingName: string): void {
  const className = withoutDeepMark(crossingName);
  if (className !== crossingName) observable.tracing = Tracing.Deep;
  observable.className = className;
  if (!className) return;
  const prototype = prototypeNamed(className);
  if (prototype) {
    makeInstanceOf(observable, prototype);
    return;
  }
  const waiting: Waiting = waitingByName.get(className) ?? new Set();
  const instance = new WeakRef(observable);
  waitingByName.set(className, waiting.add(instance));
  forgetter.register(observable, [waiting, instance]);
}

/** Sets the prototype, unless the object inherits from it already, so that a subclass's instance keeps its class. */
export function makeInstanceOf(observable: Observable, prototype: object): void {
  if (inherits(observable.raw, prototype)) return;
  for (const each of [observable.raw, observable.target]) Reflect.setPrototypeOf(each, prototype);
  tracedClassOf(observable.raw).start?.(observable.view);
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

/** Like `fill`, but also gives a V2 instance the accessors for its fields. */
export function fillObserved(object: object, kind: Kind, contents: readonly unknown[]): void {
  const observable = observableOf(object);
  if (!observable?.instance) fill(object, kind, contents);
  else for (let i = 0; i < contents.length; i += 2) observable.apply(contents[i], contents[i + 1]);
}
