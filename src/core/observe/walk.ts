import { bytesOf, snapshotOf, tagOf } from '../base/bytes.ts';
import { BusinessError, ErrorCode } from '../base/errors.ts';
import { isObject } from '../base/identity.ts';
import { hasValueKeys, holdsValue, type Kind } from '../base/kinds.ts';
import { BYTES_PER_ITEM, checkSize } from '../base/limits.ts';
import { stepInto } from '../base/paths.ts';
import { snapshotContents } from '../base/snapshot-contents.ts';
import { blank, canProxy, contentsOf, fill, kindOf, refusedPlatformClassOf, staysLocal, writeEntry } from './access.ts';
import { compareWithNamesakes, warnIfUnnamed, warnOfExtraFields } from './class-warnings.ts';
import { hasHiddenState } from './classes/hidden-state.ts';
import { classNameOf, DEEP_MARK } from './classes/names.ts';
import { prototypeOf } from './classes/prototypes.ts';
import { tracedClassOf } from './classes/traced-classes.ts';
import { Tracing } from './observable.ts';
import { observableOf, rawOf } from './registry.ts';

const BYTES_PER_OBJECT = 32;

/** An object that a walk reached. `parent` and `index` give its path, for error messages. */
export interface Found {
  raw: object;
  kind: Kind;
  /** The part of its contents that is sent to other contexts. */
  contents: unknown[];
  parent: Found | undefined;
  /** Its index in the parent's contents, or among the roots. */
  index: number;
  /** Whether a Map key or Set member in `contents` has been swapped. The collection is then filled again, once. */
  hasNewKey?: boolean;
}

export interface WalkOptions {
  /** Names a root in an error message. Called only when there is an error. */
  placeOf(index: number): string;
  /** Whether to skip an object, and everything under it. */
  skips?(value: object): boolean;
  /** Whether to keep a field whose value would otherwise stay in this context, such as a function. */
  keepsField?(name: string, value: object): boolean;
  /** Swap frozen and sealed objects, in their holders and in `roots`, for copies that can take changes. */
  thaws?: boolean;
  /** The size of the write so far, if it has other parts. The walk adds to it. */
  size?: { bytes: number };
  /** Returns a replacement for an object that must not be used. The walk puts it in the object's holder. */
  standInFor?(value: object): object | undefined;
}

/**
 * Lists every object under `roots` once, or throws if they are too large or cannot cross to another context.
 * It uses no recursion, so depth is no limit.
 */
export function walk(
  roots: unknown[],
  { placeOf, skips, keepsField, thaws, standInFor, size = { bytes: 0 } }: WalkOptions,
): Found[] {
  const found = new Map<object, Found>();

  function count(more: number, parent: Found | undefined, index: number): void {
    size.bytes += more;
    checkSize(size.bytes, () => {
      while (parent) ({ parent, index } = parent);
      return placeOf(index);
    });
  }

  function refuse(what: string, parent: Found | undefined, index: number): never {
    let path = '';
    for (; parent; { parent, index } = parent) path = stepInto(parent.kind, parent.contents, index) + path;
    throw new BusinessError(
      ErrorCode.UnsupportedValue,
      `${placeOf(index)}${path} is ${what}, which cannot cross to other contexts. ` +
        'Use plain data in its place, such as an id, and keep the object itself in a variable or a LocalStorage.',
    );
  }

  function visit(holder: unknown[], index: number, parent?: Found): void {
    const standIn = standInFor && isObject(holder[index]) && standInFor(holder[index]);
    if (standIn) swap(holder, index, standIn, parent);
    const value = holder[index];
    if (typeof value === 'symbol') refuse('a symbol', parent, index);
    if (typeof value === 'string' || typeof value === 'bigint') count(bulkOfPrimitive(value), parent, index);
    if (!isObject(value) || skips?.(value)) return;
    const raw = rawOf(value);
    let entry = found.get(raw);
    if (!entry) {
      const kind = kindOf(raw) ?? refuse(`of type ${tagOf(raw)}`, parent, index);
      const platformClass = kind === 'object' && refusedPlatformClassOf(Object.getPrototypeOf(raw));
      if (platformClass) refuse(`of type ${platformClass}`, parent, index);
      entry = { raw, kind, contents: [], parent, index };
      // Count the size before copying the contents, so that a huge value is refused without being copied.
      count(BYTES_PER_OBJECT + bulkOf(raw, kind), parent, index);
      try {
        entry.contents = crossingContents(raw, kind, keepsField);
      } catch (error) {
        if (kind !== 'opaque') throw error;
        refuse(`a detached or proxied ${tagOf(raw)}`, parent, index);
      }
      if (kind !== 'array') count((BYTES_PER_ITEM * entry.contents.length) / 2, parent, index);
      if (kind === 'object') compareWithNamesakes(raw);
      else if (canProxy(kind) && raw.constructor !== Array) warnOfExtraFields(raw);
      if (thaws && mustThaw(raw, kind, isKey(parent, index))) entry.raw = shallowCopy(raw, kind);
      found.set(raw, entry);
    }
    if (entry.raw !== raw) swap(holder, index, entry.raw, parent);
  }

  for (let index = 0; index < roots.length; index++) visit(roots, index);
  for (const parent of found.values()) {
    for (let index = 0; index < parent.contents.length; index++) {
      if (holdsValue(parent.kind, index)) visit(parent.contents, index, parent);
      else if (index % 2 === 0) count((parent.contents[index] as string).length, parent, index);
    }
    if (parent.hasNewKey) refill(parent);
  }
  return [...found.values()];
}

/** The bytes that a primitive adds to a write's size, beyond BYTES_PER_ITEM. */
export function bulkOfPrimitive(value: unknown): number {
  if (typeof value === 'string') return value.length;
  return typeof value === 'bigint' ? value.toString(16).length >> 1 : 0;
}

function bulkOf(raw: object, kind: Kind): number {
  if (kind === 'array') return BYTES_PER_ITEM * (raw as unknown[]).length;
  if (kind !== 'opaque') return 0;
  // Cloning a typed array copies its whole buffer.
  if (ArrayBuffer.isView(raw)) return raw.buffer.byteLength;
  if (raw instanceof RegExp) return raw.source.length;
  return raw instanceof String ? raw.length : ((raw as ArrayBuffer).byteLength ?? 0);
}

export function crossingContents(raw: object, kind: Kind, keepsField?: WalkOptions['keepsField']): unknown[] {
  if (kind === 'opaque') {
    // Clone now, to prove that it can be done. A value that failed in postMessage would lose the whole message.
    const copy = structuredClone(raw);
    return ['value', bytesOf(raw) ? copy : raw];
  }
  observableOf(raw)?.absorbFields();
  const contents = contentsOf(raw, kind);
  if (!contents.some((value) => staysLocal(kind, value))) return contents;
  return contents.filter((_, index) => {
    const value = contents[index | 1] as object;
    return !staysLocal(kind, value) || keepsField?.(contents[index & ~1] as string, value);
  });
}

/**
 * The class name to send with an object. A name that it arrived with is kept, even if that class is not loaded here.
 */
export function crossingClassName(raw: object): string {
  const observable = observableOf(raw);
  if (!observable?.className) warnIfUnnamed(raw);
  return (observable?.tracing === Tracing.Deep ? DEEP_MARK : '') + (observable?.className || classNameOf(raw));
}

/** A copy would be another key, and would lack hidden state. A part of a snapshot is a copy already. */
function mustThaw(raw: object, kind: Kind, isKey: boolean): boolean {
  const isLocked = !isKey && canProxy(kind) && !Object.isExtensible(raw) && !hasHiddenState(raw);
  return (isLocked || snapshotContents.has(raw)) && !observableOf(raw)?.id;
}

function isKey(parent: Found | undefined, index: number): boolean {
  return parent !== undefined && hasValueKeys(parent.kind) && index % 2 === 0;
}

function shallowCopy(raw: object, kind: Kind): object {
  if (kind === 'opaque') return snapshotOf(raw);
  const copy = blank(kind, prototypeOf(raw));
  fill(copy, kind, contentsOf(raw, kind));
  tracedClassOf(copy).start?.(copy);
  return copy;
}

function swap(holder: unknown[], index: number, copy: object, parent: Found | undefined): void {
  holder[index] = copy;
  if (!parent) return;
  if (parent.hasNewKey || isKey(parent, index)) parent.hasNewKey = true;
  else if (parent.kind === 'array') Reflect.set(parent.raw, index, copy);
  else writeEntry(parent.raw, parent.kind, holder[index - 1], copy);
}

function refill({ raw, kind, contents }: Found): void {
  (kind === 'map' ? Map : Set).prototype.clear.call(raw);
  fill(raw, kind, contents);
}
