/**
 * A V2 instance has no proxy: it is its own view. Its data is kept in a second object, the observable's `raw`, and each
 * of its fields is an accessor that leads there. So `this` is observed even where a constructor has captured it.
 */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import { ABSENT } from '../base/identity.ts';
import { finishWrite } from '../signals/write-end.ts';
import { readEntry } from './access.ts';
import type { Observable } from './observable.ts';
import { isCopyOf } from './receivers.ts';
import { observableOf } from './registry.ts';

/** Holds a function, since a framework's proxy around the instance would wrap an object. */
const HOME = Symbol('arkstage');

type Instance = { [HOME]?: (self?: object) => Observable };
type ObserveCopy = (copy: object) => Observable;

const accessors = new Map<string, PropertyDescriptor>();
const getters = new WeakSet<object>();
/** Those that are known to stand for an instance, and to be no copy of it. */
const proxies = new WeakSet<object>();

/** A copy by property descriptors takes the link along. It is given to `observeCopy` when it is first used. */
export function linkInstance(instance: object, observable: Observable, observeCopy: ObserveCopy): void {
  const linked = (instance as Instance)[HOME]?.().instance;
  // Through a proxy, this would replace the link of the instance behind it.
  if (linked && !isCopyOf(instance, linked)) return;
  const home = (self = instance): Observable => {
    if (self === instance || proxies.has(self)) return observable;
    if (isCopyOf(self, instance)) return separate(self, observeCopy);
    proxies.add(self);
    return observable;
  };
  Reflect.defineProperty(instance, HOME, { value: home, configurable: true });
}

/** Gives a copy its own link. Descriptors may also have been copied onto an instance, which then takes their values. */
function separate(copy: object, observeCopy: ObserveCopy): Observable {
  const observable = observableOf(copy);
  if (!observable?.instance) return observeCopy(copy);
  // The link that came from a frozen instance cannot be replaced, so such a copy comes here at each use.
  if (!Reflect.getOwnPropertyDescriptor(copy, HOME)?.configurable) return observable;
  const fields = copiedFields(copy);
  linkInstance(copy, observable, observeCopy);
  for (const [name, value] of fields) writeField(observable, name, value);
  return observable;
}

/** If `instance` has the accessors of another one, the values behind them. */
export function copiedFields(instance: object): [string, unknown][] {
  const original = (instance as Instance)[HOME]?.().raw;
  if (!original) return [];
  const isCopied = (name: string): boolean => isFieldAccessor(Reflect.getOwnPropertyDescriptor(instance, name));
  return Object.entries(original).filter(([name]) => isCopied(name));
}

/** The observable that holds the fields of `self`, if there is one yet. */
export function fieldsOf(self: object): Observable | undefined {
  const observable = (self as Instance)[HOME]?.(self) ?? observableOf(self);
  return observable?.kind === 'object' ? observable : undefined;
}

export function readField(observable: Observable, name: string): unknown {
  observable.track(name);
  const value = readEntry(observable.raw, 'object', name);
  return value === ABSENT ? undefined : observable.expose(value, name);
}

export function writeField(observable: Observable, name: string, value: unknown): void {
  const reassigned = observableOf(value);
  const isSameAgain =
    reassigned !== undefined && reassigned === observableOf(readEntry(observable.raw, 'object', name));
  observable.put(name, value);
  // Assigning the raw collection again is ArkUI's way to announce what was done to it unseen.
  if (isSameAgain && value === reassigned.raw) reassigned.changedSomehow();
  finishWrite();
}

/** Gives the instance the accessor for a field, or takes it away. */
export function mirrorField(instance: object, name: string, isPresent: boolean): void {
  if (!isPresent) Reflect.deleteProperty(instance, name);
  else if (!isFieldAccessor(Reflect.getOwnPropertyDescriptor(instance, name))) {
    Reflect.defineProperty(instance, name, accessorFor(name));
  }
}

/** The fields that the instance has gained, or lost (ABSENT), without any accessor seeing it. */
export function unseenFields(instance: object, raw: object, isWanted: (name: string) => boolean): [string, unknown][] {
  const unseen: [string, unknown][] = [];
  for (const name of Object.keys(instance).filter(isWanted)) {
    const property = Reflect.getOwnPropertyDescriptor(instance, name) as PropertyDescriptor;
    // A field of a frozen instance stays a plain one, and need be taken only once.
    const isNew = property.configurable || !Object.hasOwn(raw, name);
    if ('value' in property && isNew) unseen.push([name, property.value]);
  }
  if (Object.isExtensible(instance)) {
    for (const name of Object.keys(raw)) if (!Object.hasOwn(instance, name)) unseen.push([name, ABSENT]);
  }
  return unseen;
}

function isFieldAccessor(property: PropertyDescriptor | undefined): boolean {
  return property?.get !== undefined && getters.has(property.get);
}

function refuseStray(name: string): never {
  throw new BusinessError(
    ErrorCode.UnsupportedValue,
    `The descriptor of ${name} was copied from a V2 instance, and holds no value. Copy with Object.assign instead.`,
  );
}

/** All instances share the accessor for a name, which lets engines keep them fast. */
function accessorFor(name: string): PropertyDescriptor {
  let accessor = accessors.get(name);
  if (!accessor) {
    accessor = {
      get() {
        // Unlike `readField`, this need not ask whether there is such a field.
        const observable = fieldsOf(this) ?? refuseStray(name);
        observable.track(name);
        return observable.expose((observable.raw as Record<string, unknown>)[name], name);
      },
      set(value: unknown) {
        writeField(fieldsOf(this) ?? refuseStray(name), name, value);
      },
      enumerable: true,
      configurable: true,
    };
    accessors.set(name, accessor);
    getters.add(accessor.get as object);
  }
  return accessor;
}
