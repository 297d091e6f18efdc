/** The rules that `connect` and `remove` follow in both V2 stores. */

import { BusinessError, badArgument, describe, ErrorCode } from '../../base/errors.ts';
import { keyPath } from '../../base/paths.ts';
import { warn } from '../../base/reporter.ts';
import { isClassInstance } from '../../observe/access.ts';
import { nameOf } from '../../observe/classes/names.ts';
import { makeInstanceOf } from '../../observe/late-classes.ts';
import { nameIfUnnamed } from '../../observe/register-class.ts';
import { observableOf } from '../../observe/registry.ts';
import { observeInstance } from '../../observe/views/instances.ts';
import { walk } from '../../observe/walk.ts';

export type StorageDefaultCreator<T> = () => T;

export interface TypeConstructorWithArgs<T> {
  new (...args: never[]): T;
}

export type Constructor = TypeConstructorWithArgs<object>;

/** A call of `connect`, with its optional arguments sorted out. */
export interface ConnectRequest {
  store: 'AppStorageV2' | 'PersistenceV2';
  type: Constructor;
  key: string;
  creator: unknown;
}

const MAX_KEY_LENGTH = 1023;
const PORTABLE_KEY = /^\w{2,255}$/;

export function checkType(type: unknown, call: string): asserts type is Constructor {
  if (typeof type === 'function' && type.prototype) return;
  throw badArgument(`The type given to ${call}`, 'a class', type, ErrorCode.UnsupportedType);
}

export function requestOf(
  store: ConnectRequest['store'],
  type: unknown,
  second: unknown,
  third: unknown,
): ConnectRequest {
  checkType(type, `${store}.connect`);
  if (typeof second !== 'function' && typeof (second ?? '') !== 'string') {
    throw badArgument(`The second argument of ${store}.connect`, 'a string key or a creator', second, ErrorCode.BadKey);
  }
  const key = typeof second === 'string' ? second : nameOf(type);
  return { store, type, key, creator: typeof second === 'function' ? second : third };
}

/** As on a device, an unusable key is logged and not thrown. */
export function isUsableKey(key: string, call: string): boolean {
  if (key && key.length <= MAX_KEY_LENGTH) return true;
  warn(`${call} did nothing, since a key must be 1 to ${MAX_KEY_LENGTH} characters long, and is ${describe(key)}.`);
  return false;
}

/** The key that the argument of `remove` or `save` means, unless it is unusable. */
export function keyOf(keyOrType: unknown, call: string): string | undefined {
  if (keyOrType === undefined || keyOrType === null) {
    warn(`${call} did nothing, since it was given ${keyOrType} for a key.`);
    return undefined;
  }
  if (typeof keyOrType !== 'string' && typeof keyOrType !== 'function') {
    throw badArgument(`The argument of ${call}`, 'a key or a class', keyOrType, ErrorCode.BadKey);
  }
  const key = typeof keyOrType === 'string' ? keyOrType : nameOf(keyOrType);
  return isUsableKey(key, call) ? key : undefined;
}

export function checkSameType({ store, type, key }: ConnectRequest, connectedAs: string): void {
  if (nameOf(type) === connectedAs) return;
  throw new BusinessError(
    ErrorCode.TypeMismatch,
    `${keyPath(store, key)} was connected as ${connectedAs}, not as ${nameOf(type)}. ` +
      'Use that class or another key, or remove the key first.',
  );
}

/** Runs the creator. Throws unless its result can be stored; `checkResult` may refuse more. */
export function createDefault(request: ConnectRequest, checkResult?: (made: unknown) => void): object {
  const { store, type, key, creator } = request;
  const place = keyPath(store, key);
  if (typeof creator !== 'function') {
    throw new BusinessError(
      ErrorCode.NoDefault,
      `${place} is not connected yet, so it needs a default creator, such as () => new ${type.name}().`,
    );
  }
  const made: unknown = creator();
  checkResult?.(made);
  if (!(made instanceof type)) {
    throw badArgument(`The default of ${place}`, `an instance of ${type.name}`, made, ErrorCode.TypeMismatch);
  }
  walk([made], { placeOf: () => place });
  if (!PORTABLE_KEY.test(key)) warn(`${place}: a device expects keys of 2 to 255 letters, digits and underscores.`);
  nameIfUnnamed(type);
  // The app gets its own object back, so even a class without decorators has to be observed in place.
  if (!observableOf(made) && isClassInstance(made) && Object.isExtensible(made)) observeInstance(made);
  return made;
}

/** What `connect` returns for a stored value. An object that has arrived without its class is given `type`. */
export function connected(value: unknown, type: Constructor): unknown {
  const observable = observableOf(value)?.primary;
  if (!observable) return value;
  if (Object.getPrototypeOf(observable.raw) === Object.prototype) makeInstanceOf(observable, type.prototype);
  observable.trackIfUnproxied();
  return observable.view;
}
