/**
 * Observes V2 instances. Such an instance has no proxy, and is its own view: each of its fields is an accessor onto a
 * second object, the Observable's `raw`. So writes are seen even through a `this` that the constructor captured.
 */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import { ABSENT } from '../base/identity.ts';
import { finishWrite } from '../signals/write-end.ts';
import { readEntry } from './access.ts';
import type { Observable } from './observable.ts';
import { isCopyOf } from './receivers.ts';
import { observableOf } from './registry.ts';

/** Links an instance to its Observable. The value is a function, since Vue would wrap an object in a proxy. */
const HOME = Symbol('arkstage');

type Instance = { [HOME]?: (self?: object) => Observable };
type ObserveCopy = (copy: object) => Observable;

const accessors = new Map<string, PropertyDescriptor>();
const getters = new WeakSet<object>();
/** Receivers that are known to be a proxy of an instance, and not a copy, so that `isCopyOf` runs once for each. */
const proxies = new WeakSet<object>();

/**
 * Links an instance to its Observable. A copy made from property descriptors gets the link too, and would write to the
 * original. So on its first use, such a copy is given an Observable of its own by `observeCopy`.
 */
export function linkInstance(instance: object, observable: Observable, observeCopy: ObserveCopy): void {
  const linked = (instance as Instance)[HOME]?.().instance;
  // If `instance` is a proxy of a linked instance, defining the link would replace that of the real instance.
  if (linked && !isCopyOf(instance, linked)) return;
  const home = (self = instance): Observable => {
    if (self === instance || proxies.has(self)) return observable;
    if (isCopyOf(self, instance)) return separate(self, observeCopy);
    proxies.add(self);
    return observable;
  };
  Reflect.defineProperty(instance, HOME, { value: home, configurable: true });
}

/** Gives a copy its own link. If the descriptors were copied onto another V2 instance, that one takes the values. */
function separate(copy: object, observeCopy: ObserveCopy): Observable {
  const observable = observableOf(copy);
  if (!observable?.instance) return observeCopy(copy);
  // A link that was copied from a frozen instance cannot be replaced, so this runs at each use of such a copy.
  if (!Reflect.getOwnPropertyDescriptor(copy, HOME)?.configurable) return observable;
  const fields = copiedFields(copy);
  linkInstance(copy, observable, observeCopy);
  for (const [name, value] of fields) writeField(observable, name, value);
  return observable;
}

/** The names and values of the fields whose accessors `instance` has copied from another instance. */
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
  // In ArkUI, an app announces changes that it made to a raw collection by assigning that collection again.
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

/** The fields that were added to the instance, or deleted (ABSENT), in ways that run no accessor. */
export function unseenFields(instance: object, raw: object, isWanted: (name: string) => boolean): [string, unknown][] {
  const unseen: [string, unknown][] = [];
  for (const name of Object.keys(instance).filter(isWanted)) {
    const property = Reflect.getOwnPropertyDescriptor(instance, name) as PropertyDescriptor;
    // A frozen instance's field cannot become an accessor, so list it only until `raw` has it.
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
        // This accessor exists only while the field does, so it skips `readField`'s check for ABSENT.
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
