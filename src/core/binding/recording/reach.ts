import { bytesOf } from '../../base/bytes.ts';
import { isObject } from '../../base/identity.ts';
import type { Observable } from '../../observe/observable.ts';
import { observableFor } from '../../observe/views/factory.ts';
import { ListMirror } from './list-mirror.ts';
import type { Mirror, MirrorOwner, Slot } from './mirror.ts';
import { TableMirror } from './table-mirror.ts';

/**
 * Knows which objects are under a target, and what refers to each. The paths by which they were first reached form a
 * spanning tree. Removing a reference detaches its subtree, and what is still referred to from outside is then attached
 * again. So cycles need no special case, and a change costs no more than what it adds or removes.
 */
export class Reach {
  readonly root: Mirror;
  /** The objects that have cross links. While there are none, each has just one path that passes no object twice. */
  readonly crossLinked = new Set<Mirror>();
  readonly #owner: MirrorOwner;
  /** A removed object keeps its mirror, which goes on following it, since the object may come back. */
  readonly #mirrors = new WeakMap<Observable, Mirror>();

  constructor(target: Observable, owner: MirrorOwner) {
    this.#owner = owner;
    this.root = this.#mirrorOf(target);
    this.#link(this.#attach(this.root, undefined));
  }

  /** Call with the slots that were added, removed or given another value. */
  update(slots: Slot[]): void {
    this.#link(this.#unlink([...slots]).concat(slots));
  }

  /** `removed` has the slots that are still linked, although their holders have lost them. */
  releaseAll(removed: Slot[]): void {
    const mirrors = [this.root];
    for (const slot of removed) if (slot.child?.parent === slot) mirrors.push(slot.child);
    for (const mirror of mirrors) {
      mirror.release();
      for (const slot of mirror.allSlots()) if (slot.child?.parent === slot) mirrors.push(slot.child);
    }
  }

  /** Returns the slots through which detached objects may still be reached. */
  #unlink(slots: Slot[]): Slot[] {
    const others: Slot[] = [];
    for (const slot of slots) {
      const { child } = slot;
      slot.child = undefined;
      if (child?.crossLinks?.delete(slot) && !child.crossLinks.size) this.crossLinked.delete(child);
      child?.backLinks?.delete(slot);
      if (child?.parent !== slot) continue;
      child.parent = undefined;
      child.depth = -1;
      for (const each of child.allSlots()) if (each.child) slots.push(each);
      for (const each of child.crossLinks ?? []) {
        slots.push(each);
        others.push(each);
      }
    }
    return others;
  }

  #link(slots: Slot[]): void {
    for (const slot of slots) {
      const { holder } = slot;
      const observable = slot.isHeld && !slot.child && holder.isAttached ? observableFor(slot.value) : undefined;
      if (!observable || !canChange(observable)) continue;
      const child = this.#mirrorOf(observable);
      slot.child = child;
      if (!child.isAttached) {
        for (const each of this.#attach(child, slot)) slots.push(each);
      } else if (ancestorAt(child.depth, holder) === child) {
        child.backLinks ??= new Set();
        child.backLinks.add(slot);
      } else {
        child.crossLinks ??= new Set();
        child.crossLinks.add(slot);
        this.crossLinked.add(child);
      }
    }
  }

  /** Returns the slots that have to be linked next. */
  #attach(mirror: Mirror, parent: Slot | undefined): Slot[] {
    mirror.parent = parent;
    mirror.depth = parent ? parent.holder.depth + 1 : 0;
    // While an object was outside, the app may have written to it without its proxy.
    mirror.refresh();
    return [...mirror.allSlots()].filter(({ value }) => isObject(value));
  }

  #mirrorOf(observable: Observable): Mirror {
    let mirror = this.#mirrors.get(observable);
    if (!mirror) {
      observable.absorbFields();
      mirror = new (observable.kind === 'array' ? ListMirror : TableMirror)(observable, this.#owner);
      this.#mirrors.set(observable, mirror);
    }
    return mirror;
  }
}

function canChange({ kind, raw }: Observable): boolean {
  return kind === 'opaque' ? bytesOf(raw) !== undefined : kind !== 'function';
}

export function ancestorAt(depth: number, mirror: Mirror): Mirror {
  while (mirror.parent && mirror.depth > depth) mirror = mirror.parent.holder;
  return mirror;
}
