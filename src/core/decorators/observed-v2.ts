import { BusinessError, checkFunction, ErrorCode } from '../base/errors.ts';
import { isObject } from '../base/identity.ts';
import { fieldsOf, readField, writeField } from '../observe/accessors.ts';
import type { Class } from '../observe/classes/names.ts';
import { inherits } from '../observe/classes/prototypes.ts';
import { declareTracedField, declareV2Class, isDeclaredV2 } from '../observe/classes/traced-classes.ts';
import { hasTrackFields } from '../observe/classes/v1-classes.ts';
import type { Observable } from '../observe/observable.ts';
import { aroundConstruction } from '../observe/register-class.ts';
import { rawOf } from '../observe/registry.ts';
import { observeInstance } from '../observe/views/instances.ts';
import { retrackingNewWatchers } from '../observe/watcher.ts';
import { beforeNextRead } from '../signals/signal.ts';
import { checkMember, expectObservedV2, refuseStandard } from './declaration.ts';
import { startReactionsSoon } from './reactions.ts';

/**
 * Class decorator: makes `@Trace`, `@Computed` and the monitors work in this class and its subclasses. Instances keep
 * their methods in other contexts and on disk.
 */
export function ObservedV2<T extends Class>(type: T): T;
export function ObservedV2<T extends Class>(type: T, context?: unknown): T {
  refuseStandard('ObservedV2', context);
  checkFunction(type, 'What @ObservedV2 decorates');
  if (hasTrackFields(Object.create(type.prototype))) {
    throw new BusinessError(ErrorCode.BadDecorator, `${type.name} is @ObservedV2, so use @Trace in place of @Track.`);
  }
  declareV2Class(type.prototype, { start: startReactionsSoon, observe: observeInstance });
  // A static field's instance, such as a singleton, was made before any decorator ran.
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(type))) {
    if (isObject(value) && inherits(value, type.prototype)) observeNew(value);
  }
  return aroundConstruction(type, (make) => retrackingNewWatchers(() => observeNew(make())));
}

function observeNew(instance: object): object {
  const fields = observeFields(instance);
  // An undecorated subclass defines its fields after this returns, and no hook follows, so absorb them later.
  if (!isDeclaredV2(Object.getPrototypeOf(instance))) beforeNextRead(() => fields.absorbFields());
  startReactionsSoon(instance);
  return instance;
}

/**
 * Field decorator for an `@ObservedV2` class: changes to the field, and to the contents of an Array, Map, Set or Date
 * in it, notify monitors and make PersistenceV2 save.
 */
export function Trace(holder: object, name: string | symbol): void;
export function Trace(holder: object, name: string | symbol, property?: unknown): void {
  checkMember('Trace', 'field', holder, name, property);
  expectObservedV2('Trace', holder);
  if (typeof holder === 'function') traceStatic(holder, name as string);
  else traceField(holder, name as string);
}

/** Makes sure that each field which the instance has now is observed. */
export function observeFields(instance: object): Observable {
  const fields = fieldsOf(instance);
  fields?.absorbFields();
  return fields ?? observeInstance(rawOf(instance));
}

/** Puts an accessor on the prototype, which handles the field until its first write gives the instance its own. */
function traceField(prototype: object, name: string): void {
  declareTracedField(prototype, name);
  Object.defineProperty(prototype, name, {
    configurable: true,
    get() {
      const fields = fieldsOf(this) ?? (Object.hasOwn(this, 'constructor') ? undefined : observeFields(this));
      return fields && readField(fields, name);
    },
    set(value: unknown) {
      // `observeFields` first absorbs the untraced fields set so far, which keeps all fields in their declared order.
      writeField(observeFields(this), name, value);
    },
  });
}

function traceStatic(type: object, name: string): void {
  const prototype = {};
  traceField(prototype, name);
  const box: Record<string, unknown> = Object.create(prototype);
  box[name] = Reflect.get(type, name);
  Object.defineProperty(type, name, {
    configurable: true,
    enumerable: true,
    get: () => box[name],
    set: (value: unknown) => Reflect.set(box, name, value),
  });
}
