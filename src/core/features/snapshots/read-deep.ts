import { isObject } from '../../base/identity.ts';
import { isClassInstance } from '../../observe/access.ts';
import { isTracking, untracked } from '../../signals/signal.ts';
import { isTentative } from '../../signals/tentative.ts';
import type { Branch } from './branch.ts';
import { Source, sourceOf } from './source.ts';

/** The objects that were read, holders first. Each has what `Source.read` gave, with a Source for each object in it. */
export type Reads = Map<Source, unknown[]>;

/**
 * Reads what may have changed under `root`, and subscribes the running observer to all of it, changed or not. It does
 * not recurse, so depth is no limit. `isWanted` is told whether an object is unchanged since it was last read.
 */
export function readDeep(root: Source, isWanted: (source: Source, isUnchanged: boolean) => boolean): Reads {
  // No branch hears of tentative writes, and the write scope has to see each read. So it reads all, and keeps nothing.
  const usesBranches = !isTentative();
  const isFollowed = usesBranches && isTracking();
  const reads: Reads = new Map();
  /** The branches that hold something whose writes are not seen, and so cannot vouch for it. */
  const unsure: Branch[] = [];

  function reach(source: Source, holder?: Branch): void {
    const { branch } = source;
    if (!holder && isFollowed) branch?.track();
    if (holder && !branch && unsure.at(-1) !== holder) unsure.push(holder);
    if (isWanted(source, usesBranches && branch?.isStale === false) && !reads.has(source)) reads.set(source, []);
  }

  function read(source: Source): void {
    const branch = usesBranches ? source.branch : undefined;
    if (branch) {
      source.observable?.absorbFields();
      source.isCopied = false;
    }
    const items = branch ? branch.refresh(() => source.read()) : source.read();
    untracked(() => findSources(source, items));
    const children: Branch[] = [];
    for (const item of items) {
      if (!(item instanceof Source)) continue;
      reach(item, branch);
      if (item.branch) children.push(item.branch);
    }
    branch?.hold(children, source);
    reads.set(source, items);
  }

  try {
    reach(root);
    for (const source of reads.keys()) read(source);
  } catch (error) {
    // A getter threw, so some holders have been refreshed without their children.
    for (const { branch } of reads.keys()) branch?.expire();
    throw error;
  }
  for (const branch of unsure) branch.expire();
  return reads;
}

function findSources({ kind, observable }: Source, items: unknown[]): void {
  for (let index = 1; index < items.length; index++) {
    const item = items[index];
    if (isObject(item)) items[index] = sourceOf(item, observable, kind === 'object' && items[index - 1]) ?? item;
  }
}

/** Subscribes the running observer to every observed object in `value`, at any depth, and copies nothing. */
export function follow(value: unknown): void {
  const root = isObject(value) && sourceOf(value);
  // An instance that nothing observes, such as a part of a UI framework, may lead anywhere.
  if (root)
    readDeep(root, ({ observable, raw }, isUnchanged) => !isUnchanged && (!!observable || !isClassInstance(raw)));
}
