/**
 * `this.#field`, and `super.get()` in a Map, throw when `this` is a proxy. The methods of a class that uses them
 * run on the raw object instead, and what they changed is found afterwards by comparing.
 */

import { finishWrite } from '../reactivity/signal.ts';
import { difference } from '../values/arrays.ts';
import { contentsOf } from '../values/kinds.ts';
import type { Observable } from './observable.ts';
import { ANYTHING, observableOf, observedPrototypes, prototypesOf, V1_NOTICE } from './registry.ts';

type Method = (this: unknown, ...args: unknown[]) => unknown;

const verdicts = new WeakMap<object, boolean>();
const wrappers = new WeakMap<Method, Method>();

export function needsRawThis({ raw, kind }: Observable): boolean {
  const prototype = Object.getPrototypeOf(raw);
  if (!prototype) return false;
  let verdict = verdicts.get(prototype);
  if (verdict === undefined) {
    // Nothing but their source shows whether methods use private names.
    const uses = kind === 'object' || kind === 'array' ? /\bthis\.#/ : /\bthis\.#|\bsuper\./;
    const chain = prototypesOf(raw);
    // Below an @Observed class, constructors already have the proxy as `this`, and private fields land on it.
    const firstRaw = chain.findLastIndex((each) => observedPrototypes.has(each));
    verdict = chain
      .slice(Math.max(firstRaw, 0))
      .flatMap((each) => Object.values(Object.getOwnPropertyDescriptors(each)))
      .some(({ value, get, set }) => [value, get, set].some((code) => typeof code === 'function' && uses.test(code)));
    verdicts.set(prototype, verdict);
  }
  return verdict;
}

export function callOnRaw(observable: Observable, method: Method, args: unknown[]): unknown {
  const { raw, kind } = observable;
  const before = contentsOf(raw, kind);
  observable.track(ANYTHING);
  try {
    const result = method.apply(raw, args);
    return result === raw ? observable.view : observableOf(result)?.sharing ? observable.expose(result) : result;
  } finally {
    observable.sharing?.resend(observable);
    if (difference(before, contentsOf(raw, kind))) {
      observable.changedSomehow();
      observable.changed(V1_NOTICE);
      finishWrite();
    }
  }
}

export function onRaw(method: Method): Method {
  let wrapper = wrappers.get(method);
  if (!wrapper) {
    wrapper = function (...args) {
      const observable = observableOf(this);
      return observable ? callOnRaw(observable, method, args) : method.apply(this, args);
    };
    wrappers.set(method, wrapper);
  }
  return wrapper;
}
