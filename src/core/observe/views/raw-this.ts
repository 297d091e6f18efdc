/**
 * `this.#field`, and `super.get()` in a Map, throw when `this` is a proxy. A method that may use them runs on the raw
 * object instead, which is from then on observed in place. Through hidden state the method can still reach stored
 * objects unobserved. So it counts as reading everything, and its writes are found by comparing afterwards.
 */

import { difference } from '../../base/arrays.ts';
import { tagOf } from '../../base/bytes.ts';
import { isTracking } from '../../signals/signal.ts';
import { finishWrite } from '../../signals/write-end.ts';
import { contentsOf } from '../access.ts';
import { callsSuper, methodsOf, needsInstance } from '../classes/hidden-state.ts';
import { prototypesOf } from '../classes/prototypes.ts';
import type { Observable } from '../observable.ts';
import { observableBehind, observableOf, targetOf } from '../registry.ts';
import { trackAllUnder } from '../track-all.ts';
import { absorbAfterCall, asPeer, observeInPlace } from './in-place.ts';

type AppMethod = (this: unknown, ...args: unknown[]) => unknown;

const forProxies = new WeakMap<AppMethod, AppMethod>();
/** The prototype of the class whose method is running on a raw object, if that class has hidden state. */
let runningClass: object | undefined;

/** A method, getter or setter that `observable` inherits, in a form that can be called on its proxy. */
export function forProxy({ raw, kind }: Pick<Observable, 'raw' | 'kind'>, method: AppMethod): AppMethod {
  let usable = forProxies.get(method);
  if (!usable) {
    const owner = ownerOf(raw, method);
    if (owner && needsInstance(raw, owner, method)) usable = onRaw(method, owner);
    else usable = kind !== 'object' && kind !== 'array' && callsSuper(method) ? onRaw(method) : method;
    forProxies.set(method, usable).set(usable, usable);
  }
  return usable;
}

/** The object's view, or the raw instance if a running method of its class may need its hidden state. */
export function viewForCaller({ view }: Observable): unknown {
  return runningClass ? asPeer(view, runningClass) : view;
}

function ownerOf(raw: object, method: AppMethod): object | undefined {
  return prototypesOf(raw).find((prototype) => methodsOf(prototype).includes(method));
}

/** Wraps a method to run on the raw object. `owner` is its class's prototype, given only if it needs hidden state. */
function onRaw(method: AppMethod, owner?: object): AppMethod {
  const type = tagOf(method);
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const observable = observableBehind(this);
    if (!observable) return method.apply(this, args);
    if (observable.instance)
      return method.apply(
        observable.instance,
        args.map((arg) => asPeer(arg, owner)),
      );
    if (owner) observeInPlace(observable);
    const run = (step: () => unknown, isAsync = type.startsWith('Async')): unknown => {
      const result = runStep(observable, owner, step);
      if (!isAsync) return asResult(observable, result);
      const finish = expectUnseenWrites(observable);
      return (result as Promise<unknown>).then((value) => asResult(observable, value)).finally(finish);
    };
    const call = (): unknown =>
      method.apply(
        observable.target,
        args.map((arg) => asArgument(arg, observable)),
      );
    if (!type.includes('Generator')) return run(call);

    const generator = run(call, false) as Record<string, AppMethod>;
    for (const name of ['next', 'return', 'throw']) {
      const resume = generator[name];
      generator[name] = (value) => run(() => resume.call(generator, value));
    }
    return generator;
  }
  // `addMonitor` tells callbacks apart by their names.
  return Object.defineProperty(wrapper, 'name', { value: method.name });
}

function runStep(observable: Observable, owner: object | undefined, step: () => unknown): unknown {
  if (isTracking()) trackAllUnder(observable);
  const finish = expectUnseenWrites(observable);
  const outer = runningClass;
  runningClass = owner;
  try {
    return step();
  } finally {
    runningClass = outer;
    finish();
  }
}

/** Call before code runs on the raw object. Call the result afterwards, to find and announce what that code wrote. */
function expectUnseenWrites(observable: Observable): () => void {
  const { raw, kind, fields } = observable;
  const before = !fields && (observable.audience || observable.recorders) ? contentsOf(raw, kind) : undefined;
  return () => {
    observable.sharing?.recheck(observable);
    if (fields) absorbAfterCall(observable, fields);
    if (!before || !difference(before, contentsOf(raw, kind))) return;
    observable.changedUnseen();
    finishWrite();
  };
}

function asArgument(value: unknown, { raw }: Observable): unknown {
  if (runningClass) return asPeer(value, runningClass);
  return value instanceof raw.constructor ? targetOf(value) : value;
}

function asResult(self: Observable, value: unknown): unknown {
  const observable = observableOf(value);
  return observable && (observable === self || observable.sharing) ? viewForCaller(observable) : value;
}
