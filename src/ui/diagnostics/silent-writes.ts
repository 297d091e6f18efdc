/** Warns of the writes that redraw here, but not on a device. Compiled code calls these only in development. */

import { warn } from '../../core/base/reporter.ts';
import type { Observable } from '../../core/observe/observable.ts';
import { isV1Proxy, observableOf } from '../../core/observe/registry.ts';
import { V1_NOTICE } from '../../core/observe/signal-names.ts';
import { Observer, untracked } from '../../core/signals/signal.ts';
import type { FieldKind, Variable } from '../structs/field.ts';
import { logOnce } from '../structs/log-once.ts';
import { StateVariable, Subscriber } from '../structs/state-variable.ts';
import { hostOf } from '../structs/struct.ts';
import { ObjectLinkField } from '../structs/v1-fields.ts';

/** The objects that are observed only because an `@ObjectLink` was given them. A device would not observe these. */
const unobserved = new WeakSet<Observable>();
/** By `@ObjectLink`: the place of the code that is using it, until the end of the running task. */
const placesOfUse = new WeakMap<Variable, string>();

/** Stands in for the receiver of `receiver.method(this.name)`, where `names` has each such `name`. */
export function checkingCall(self: object, names: string[], receiver: object, method: string, place: string): object {
  const call = (...args: unknown[]): unknown => {
    const stops = names.map((name) => {
      const remedy = 'Assign it to a local variable first, and pass that.';
      const message = `${place}: ${method}(this.${name}) changes its argument, which redraws nothing on a device. ${remedy}`;
      return onIndirectWrite(hostOf(self)?.variables.get(name), () => logOnce(message, 'warn'));
    });
    try {
      return Reflect.get(receiver, method).apply(receiver, args);
    } finally {
      for (const stop of stops.reverse()) stop?.();
    }
  };
  // Without the method, the caller gets the error that it would in a build.
  return typeof Object(receiver)[method] === 'function' ? { [method]: call } : receiver;
}

/** The kind of an `@ObjectLink` that is declared at `place`. */
export function checkedObjectLink(place: string): FieldKind {
  let hasWarned = false;
  return {
    ...ObjectLinkField,
    variable(creation) {
      const { field, followed, follow, label, onRelease } = creation;
      const variable = noting(followed.get(field.name), () =>
        ObjectLinkField.variable?.({
          ...creation,
          follow: (take) => follow((value) => noting(value, () => take(value))),
        }),
      ) as StateVariable;
      const subscriber: Subscriber = new Subscriber(
        () => variable.source.get(),
        (before) => {
          const observable = observableOf(before);
          if (hasWarned || before !== subscriber.value || !observable || !unobserved.has(observable)) return;
          hasWarned = true;
          warn(unobservedLink(placesOfUse.get(variable) ?? place, label, observable));
        },
      );
      onRelease(() => subscriber.stop());
      return variable;
    },
  };
}

/** Stands in for `this` in `this.name.field = value` and `this.name.method()`, where `name` is an `@ObjectLink`. */
export function writingAt(self: object, name: string, place: string): object {
  const variable = hostOf(self)?.variables.get(name);
  if (!variable) return self;
  if (!placesOfUse.has(variable)) Promise.resolve().then(() => placesOfUse.delete(variable));
  placesOfUse.set(variable, place);
  return self;
}

/**
 * Calls back if the variable's object changes before anybody has read the variable. After a read, the write may have
 * come through the variable, which a device does see. Returns the way to stop.
 */
function onIndirectWrite(variable: Variable | undefined, callback: () => void): (() => void) | undefined {
  if (!(variable instanceof StateVariable)) return undefined;
  const { get, source } = variable;
  const observable = observableOf(untracked(() => source.get()));
  const observer = new Observer(callback);
  observer.track(() => observable?.track(V1_NOTICE));
  variable.get = () => {
    observer.stop();
    return get.call(variable);
  };
  return () => {
    observer.stop();
    variable.get = get;
  };
}

/** Runs `link`, which gives `value` to an `@ObjectLink`, and notes whether it was observed before. */
function noting<T>(value: unknown, link: () => T): T {
  const wasObserved = isV1Proxy(value);
  const result = link();
  const observable = observableOf(value);
  if (observable && !wasObserved) unobserved.add(observable);
  return result;
}

function unobservedLink(place: string, label: string, { raw }: Observable): string {
  const type = raw.constructor?.name ?? 'Object';
  const remedy = type in globalThis ? 'Pass it through UIUtils.makeV1Observed.' : `Put @Observed on ${type}.`;
  return `${place}: ${label} holds an object that is not observed, so this change redraws nothing on a device. ${remedy}`;
}
