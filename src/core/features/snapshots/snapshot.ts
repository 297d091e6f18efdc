import { bytesDiffer, tagOf } from '../../base/bytes.ts';
import { isObject } from '../../base/identity.ts';
import { hasValueKeys } from '../../base/kinds.ts';
import { snapshotContents } from '../../base/snapshot-contents.ts';
import { prototypeOf } from '../../observe/classes/prototypes.ts';
import { rawOf } from '../../observe/registry.ts';
import { isTentative } from '../../signals/tentative.ts';
import { postponeIfTentative } from '../../signals/write-end.ts';
import { finishCopy, startCopy } from './frozen-copy.ts';
import { checkNewObjectsLater } from './late-writes.ts';
import { type Reads, readDeep } from './read-deep.ts';
import { Source, sourceOf } from './source.ts';

type Primitive = string | number | bigint | boolean | symbol | null | undefined;
type Whole = Primitive | Date | RegExp | ArrayBuffer | ArrayBufferView | ((...args: never[]) => unknown);

/** Not for a plain array: TypeScript maps its items at once, which never ends for a recursive type such as JSON's. */
type SnapshotFields<T> = { readonly [K in keyof T]: Snapshot<T[K]> };

/** What `snapshot` gives for a `T`: the same shape, read-only at every depth. */
export type Snapshot<T> = T extends Whole
  ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<Snapshot<K>, Snapshot<V>>
    : T extends ReadonlySet<infer V>
      ? ReadonlySet<Snapshot<V>>
      : T extends readonly (infer V)[]
        ? V[] extends T
          ? readonly Snapshot<V>[]
          : SnapshotFields<T>
        : T extends object
          ? SnapshotFields<T>
          : T;

type Copies = Map<Source, object | undefined>;

/** The copies made in the open write scope. They are kept apart, since what they show may be rolled back. */
let tentativeCopies: WeakMap<Source, object> | undefined;

/**
 * A deep, frozen copy with no proxies or accessors, for `structuredClone`, `postMessage`, Immer or a memoised
 * component. It keeps prototypes, shared references and cycles. What has not changed is the same object as in the last
 * snapshot. A watcher that calls it hears of changes at every depth.
 *
 * @example
 * watch(() => snapshot(board), (now, before) => console.log(now.tasks === before.tasks));
 */
export function snapshot<T>(value: T): Snapshot<T> {
  return snapshotAfter(undefined, value);
}

/**
 * Like `snapshot`. An unobserved object that is new, such as the result of a `filter`, has no last snapshot, so it is
 * compared with what `previous` has in its place.
 */
export function snapshotAfter<T>(previous: unknown, value: T): Snapshot<T> {
  const root = isObject(value) && sourceOf(value);
  if (!root) return rawOf(value) as Snapshot<T>;
  const reads = readDeep(root, (source, isUnchanged) => !isUnchanged || !source.isCopied);
  const copies: Copies = new Map();
  for (const source of reads.keys()) copies.set(source, (isTentative() && tentativeCopies?.get(source)) || source.copy);
  if (previous) borrowCopies(previous, root, reads, copies);
  const copyOf = (item: unknown): unknown => (item instanceof Source ? (copies.get(item) ?? item.copy) : rawOf(item));

  const changed = findChanged(reads, copyOf);
  for (const source of changed) copies.set(source, startCopy(source));
  for (const source of changed) {
    finishCopy(copyOf(source) as object, source.kind, (reads.get(source) as unknown[]).map(copyOf));
  }
  if (!isTentative()) checkNewObjectsLater(reads);
  for (const source of changed) keep(source, copyOf(source) as object);
  if (!isTentative()) for (const source of reads.keys()) source.isCopied = source.branch !== undefined;
  return copyOf(root) as Snapshot<T>;
}

function keep(source: Source, copy: object): void {
  if (!isTentative()) {
    source.copy = copy;
    return;
  }
  if (!tentativeCopies) postponeIfTentative(() => (tentativeCopies = undefined));
  tentativeCopies ??= new WeakMap();
  tentativeCopies.set(source, copy);
}

/** The objects that need a new copy: those that differ from their last, and all that hold one of them. */
function findChanged(reads: Reads, copyOf: (item: unknown) => unknown): Set<Source> {
  const changed = new Set<Source>();
  const holders = new Map<unknown, Source[]>();
  for (const [source, items] of reads) {
    if (differs(source, items, copyOf)) {
      changed.add(source);
      continue;
    }
    for (const item of items) {
      if (item instanceof Source && reads.has(item) && !holders.get(item)?.push(source)) holders.set(item, [source]);
    }
  }
  for (const source of changed) for (const holder of holders.get(source) ?? []) changed.add(holder);
  return changed;
}

function differs(source: Source, items: unknown[], copyOf: (item: unknown) => unknown): boolean {
  const { raw, kind } = source;
  const copy = copyOf(source) as object;
  const before = snapshotContents.get(copy);
  if (before?.length !== items.length) return true;
  if (kind === 'opaque') return tagOf(copy) !== tagOf(raw) || bytesDiffer(copy, raw);
  if (Object.getPrototypeOf(copy) !== prototypeOf(raw)) return true;
  // A child with no copy yet must not pass for the `undefined` that was in its place.
  return items.some((item, index) => !Object.is(copyOf(item) ?? item, before[index]));
}

/** Gives each unobserved object that has no copy the one at the same place in `previous`, to be compared with. */
function borrowCopies(previous: unknown, root: Source, reads: Reads, copies: Copies): void {
  const lent = new Set<unknown>();
  function offer(item: unknown, copy: unknown): void {
    const isNew = item instanceof Source && !item.branch && !copies.get(item);
    if (!isNew || lent.has(copy) || !snapshotContents.has(copy as object)) return;
    lent.add(copy);
    copies.set(item, copy as object);
  }
  offer(root, previous);
  for (const [source, items] of reads) {
    const before = source.branch ? undefined : snapshotContents.get(copies.get(source) as object);
    for (let index = 1; before && index < items.length; index++) {
      // Two keys with one copy would become one key.
      if (!hasValueKeys(source.kind) || index % 2 === 0) offer(items[index], before[index]);
    }
  }
}
