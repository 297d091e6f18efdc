/**
 * Reads and writes every kind of raw object in one way, as a set of entries (fields, Map entries, Set members, a Date's
 * time). These functions run no override of a subclass and notify no observer.
 */

import { copyRange } from '../base/arrays.ts';
import { bytesOf, tagOf } from '../base/bytes.ts';
import { ABSENT } from '../base/identity.ts';
import type { Kind } from '../base/kinds.ts';
import { classNameOf, ownNameOf } from './classes/names.ts';
import { platformClassOf } from './classes/platform-classes.ts';
import { isContextBound } from './context-bound.ts';
import { fieldStoreOf } from './field-store.ts';

/** The types that postMessage and IndexedDB both clone whole. Typed arrays and DataView are checked separately. */
const OPAQUE_TAGS = /^(ArrayBuffer|Blob|File|RegExp|Boolean|Number|String|BigInt|CryptoKey|FileSystem\w+Handle)$/;
const HIDDEN_ERROR_FIELDS: readonly unknown[] = ['name', 'message', 'stack', 'cause'];

type Fields = Record<PropertyKey, unknown>;

/** Undefined for an object that a shared store refuses. A context-bound object has the kind 'function'. */
export function kindOf(raw: object): Kind | undefined {
  if (cannotLeave(raw)) return 'function';
  if (Array.isArray(raw)) return 'array';
  if (raw instanceof Error) return 'error';
  const tag = tagOf(raw);
  if (tag === 'Object') return 'object';
  if (raw instanceof Map || tag === 'Map') return 'map';
  if (raw instanceof Set || tag === 'Set') return 'set';
  if (tag === 'Date') return 'date';
  if (ArrayBuffer.isView(raw)) return tagOf(raw.buffer) === 'ArrayBuffer' ? 'opaque' : undefined;
  if (OPAQUE_TAGS.test(tag)) return 'opaque';
  return classNameOf(raw) ? 'object' : undefined;
}

/** The platform class, such as URL, that stops objects with this prototype from being sent to another context. */
export function refusedPlatformClassOf(prototype: object | null): string | undefined {
  // PortableLocale extends Intl.Locale, but keeps all its state in an ordinary field, so it can be sent.
  if (prototype && ownNameOf(prototype) === 'arkstage.Locale') return undefined;
  const name = platformClassOf(prototype);
  // A subclass of EventTarget can be sent: the base class holds only listeners, and functions are never sent.
  if (name === 'EventTarget' && prototype instanceof EventTarget) return undefined;
  const crosses = !name || /^(Map|Set|DataView)$/.test(name) || OPAQUE_TAGS.test(name) || prototype instanceof Error;
  return crosses ? undefined : name;
}

/** Errors and binary data get no proxy: the platform reads their internal slots, which a proxy lacks. */
export function canProxy(kind: Kind | undefined): boolean {
  return kind === 'object' || kind === 'array' || kind === 'map' || kind === 'set' || kind === 'date';
}

export function keysOf(raw: object, kind: Kind): unknown[] {
  switch (kind) {
    case 'map':
      return [...Map.prototype.keys.call(raw)];
    case 'set':
      return [...Set.prototype.keys.call(raw)];
    case 'date':
      return ['time'];
    case 'opaque':
      return ['value'];
    case 'function':
      return [];
    case 'error':
      return [...new Set([...[...HIDDEN_ERROR_FIELDS, 'code'].filter((key) => `${key}` in raw), ...Object.keys(raw)])];
    default:
      return Object.keys(raw);
  }
}

/** The entry's value, or ABSENT. */
export function readEntry(raw: object, kind: Kind, key: unknown): unknown {
  switch (kind) {
    case 'map':
      return Map.prototype.has.call(raw, key) ? Map.prototype.get.call(raw, key) : ABSENT;
    case 'set':
      return Set.prototype.has.call(raw, key) || ABSENT;
    case 'date':
      return Date.prototype.getTime.call(raw);
    case 'opaque':
      return raw;
    default: {
      const store = fieldStoreOf(raw);
      if (store) return store.read(key as string);
      return kind === 'error' || Object.hasOwn(raw, key as string) ? (raw as Fields)[key as string] : ABSENT;
    }
  }
}

/** Sets an entry, or removes it if `value` is ABSENT. */
export function writeEntry(raw: object, kind: Kind, key: unknown, value: unknown): void {
  switch (kind) {
    case 'map':
      if (value === ABSENT) Map.prototype.delete.call(raw, key);
      else Map.prototype.set.call(raw, key, value);
      return;
    case 'set':
      if (value === ABSENT) Set.prototype.delete.call(raw, key);
      else Set.prototype.add.call(raw, key);
      return;
    case 'date':
      Date.prototype.setTime.call(raw, value as number);
      return;
    case 'opaque': {
      const [target, source] = [bytesOf(raw), bytesOf(value)];
      if (target && source?.length === target.length) target.set(source);
      return;
    }
    default:
      writeProperty(raw, key as string, value, kind !== 'error' || !HIDDEN_ERROR_FIELDS.includes(key));
  }
}

function writeProperty(raw: object, name: string, value: unknown, enumerable: boolean): void {
  const store = fieldStoreOf(raw);
  if (store) store.write(name, value);
  else if (value === ABSENT) Reflect.deleteProperty(raw, name);
  else if (enumerable && (Object.hasOwn(raw, name) || !(name in raw))) Reflect.set(raw, name, value);
  // Assigning would run an inherited setter, that of `__proto__` among them.
  else Reflect.defineProperty(raw, name, { value, enumerable, writable: true, configurable: true });
}

/** An array's items, or any other kind's keys and values in turn. */
export function contentsOf(raw: object, kind: Kind): unknown[] {
  if (Array.isArray(raw)) return copyRange(raw, 0, raw.length);
  const contents: unknown[] = [];
  for (const key of keysOf(raw, kind)) contents.push(key, readEntry(raw, kind, key));
  return contents;
}

/** Whether a field with this value is left out when its object is sent to another context. */
export function staysLocal(kind: Kind, value: unknown): boolean {
  return cannotLeave(value) && (kind === 'object' || kind === 'error');
}

function cannotLeave(value: unknown): boolean {
  return typeof value === 'function' || isContextBound(value);
}

/** An empty object of that kind. No constructor of the prototype's class runs. */
export function blank(kind: Kind, prototype?: object | null): object {
  if (kind === 'object' && prototype instanceof EventTarget) return Object.setPrototypeOf(new EventTarget(), prototype);
  if (kind === 'object') return prototype === undefined ? {} : Object.create(prototype);
  const empty = { array: Array, map: Map, set: Set, date: Date, error: Error }[kind as string] as new () => object;
  return prototype === undefined ? new empty() : Object.setPrototypeOf(new empty(), prototype);
}

export function fill(raw: object, kind: Kind, contents: readonly unknown[]): void {
  if (kind === 'array') for (let i = 0; i < contents.length; i++) (raw as unknown[])[i] = contents[i];
  else for (let i = 0; i < contents.length; i += 2) writeEntry(raw, kind, contents[i], contents[i + 1]);
}

/** False for plain objects and for the built-in kinds. */
export function isClassInstance(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype !== null && prototype !== Object.prototype && kindOf(value) === 'object';
}
