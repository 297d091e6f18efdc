import { bytesOf } from '../../base/bytes.ts';
import type { Kind } from '../../base/kinds.ts';
import { MAX_ITEMS } from '../../base/limits.ts';
import { snapshotContents } from '../../base/snapshot-contents.ts';
import { contentsOf, kindOf } from '../../observe/access.ts';
import { prototypeOf } from '../../observe/classes/prototypes.ts';
import { type Observable, Tracing } from '../../observe/observable.ts';
import { observableOf } from '../../observe/registry.ts';
import { ANYTHING } from '../../observe/signal-names.ts';
import { Branch } from './branch.ts';

/** Keyed by the raw object, and by each other form in which it has been met. */
const sources = /* @__PURE__ */ new WeakMap<object, Source>();

/** What is remembered of one of the app's objects from one deep read to the next. */
export class Source {
  readonly raw: object;
  readonly kind: Kind;
  observable: Observable | undefined;
  /** Set if the object's writes are seen. Any other object has to be read again each time. */
  branch: Branch | undefined;
  /** The last snapshot of the object. */
  copy: object | undefined;
  /** Whether `copy` shows what the last read found. Following an object reads it, and makes no copy. */
  isCopied = false;

  constructor(raw: object, kind: Kind) {
    this.raw = raw;
    this.kind = kind;
  }

  /**
   * Reads the object as one list: the number of its contents, those contents, and then the names and values of the
   * fields that its kind has no place for.
   */
  read(): unknown[] {
    const { raw, kind, observable } = this;
    observable?.track(ANYTHING);
    if (kind === 'opaque') return [0];
    // An array of such a length is sparse, and listing its holes would exhaust memory.
    const isSparse = Array.isArray(raw) && raw.length > MAX_ITEMS;
    const contents = isSparse ? [] : contentsOf(raw, kind);
    const items = ([contents.length] as unknown[]).concat(contents);
    const target = observable?.target ?? raw;
    const names = isSparse ? ['length', ...Object.keys(raw)] : subclassFieldsOf(raw, kind);
    // Immer's mark for a class that it may draft is a field with a symbol for a name.
    for (const name of [...names, ...enumerableSymbolsOf(target)]) items.push(name, Reflect.get(target, name));
    return items;
  }
}

/**
 * Undefined for an object that is not looked into: a function, a platform object, or a snapshot. `holder` has `value`
 * under `key`, and decides whether it is observed there.
 */
export function sourceOf(value: object, holder?: Observable, key?: unknown): Source | undefined {
  const known = sources.get(value);
  if (known?.branch && !known.observable?.aliasedObjects) return known;
  if (!observableOf(value)?.sharing) holder?.expose(value, key);
  const observable = observableOf(value)?.primary;
  const raw = observable?.raw ?? value;
  const kind = observable?.kind ?? kindOf(raw);
  if (!kind || kind === 'function' || (kind === 'opaque' && !bytesOf(raw)) || snapshotContents.has(raw)) return;
  const behindVue: object | undefined = observable ? undefined : Reflect.get(raw, '__v_raw');
  if (behindVue) return sourceOf(behindVue);

  const source = sources.get(raw) ?? new Source(raw, kind);
  sources.set(raw, source);
  if (value !== raw) sources.set(value, source);
  source.observable = observable;
  if (observable && seesWrites(observable)) source.branch ??= new Branch();
  return source;
}

/** An object may have an Observable only to remember its class, and still be used without a proxy. */
function seesWrites({ sharing, instance, isV1, tracing }: Observable): boolean {
  return sharing !== undefined || instance !== undefined || isV1 || tracing !== Tracing.None;
}

function subclassFieldsOf(raw: object, kind: Kind): string[] {
  if (kind === 'object' || kind === 'error') return [];
  const prototype = prototypeOf(raw);
  if (!prototype || Object.getPrototypeOf(prototype) === Object.prototype) return [];
  return Object.keys(raw).filter((name) => kind !== 'array' || !/^\d+$/.test(name));
}

function enumerableSymbolsOf(object: object): symbol[] {
  return Object.getOwnPropertySymbols(object).filter((name) => ({}).propertyIsEnumerable.call(object, name));
}
