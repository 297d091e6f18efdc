/** Records the changes under one object, for `watchChanges` and `createUndo`. */

import { BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { canProxy } from '../../observe/access.ts';
import type { Observable } from '../../observe/observable.ts';
import { observableBehind } from '../../observe/registry.ts';
import { untracked } from '../../signals/signal.ts';
import { isTentative } from '../../signals/tentative.ts';
import type { WriteScope } from '../../sync/write-scope.ts';
import type { Context } from '../context.ts';
import type { Part } from '../plugins.ts';
import { ListMirror } from './list-mirror.ts';
import type { Edit, Mirror, MirrorOwner, Slot } from './mirror.ts';
import { Reach } from './reach.ts';

/** Where a change comes from. */
export enum Source {
  /** The app's code in this context. */
  Local,
  /** The same, in a write scope. The change will be rolled back, and made again as `Ordered` if it is committed. */
  Tentative,
  Rollback,
  /** The hub's order: another context, saved data, or the commit of this context's own write scope. */
  Ordered,
}

export interface RecordingListener {
  /** Called before the change is noted. `places` has an entry's key, the tokens of items, or nothing if unknown. */
  changing(source: Source, mirror: Mirror, places: unknown[]): void;
  /** The context's data is being erased. If the target is part of it, the recording has stopped. */
  erased(): void;
}

/** Tells a context's recordings what is going on in it. */
class Recordings implements Part {
  readonly all = new Set<Recording>();
  /** Whether the app's objects are being updated to match the graph. */
  isProjecting = false;

  prepare(): void {
    this.isProjecting = true;
  }

  apply(): void {
    this.isProjecting = false;
  }

  forget(): void {
    for (const recording of this.all) recording.erase();
  }
}

/** All that mirrors know of their recording. Those of removed objects outlive it, and must not keep it alive. */
class Line implements MirrorOwner {
  recording: Recording | undefined;

  get isStopped(): boolean {
    return !this.recording;
  }

  changing(mirror: Mirror, places: unknown[]): void {
    this.recording?.changing(mirror, places);
  }
}

export class Recording {
  readonly reach: Reach;
  readonly #line = new Line();
  readonly #context: Context;
  readonly #recordings: Recordings;
  readonly #listener: RecordingListener;
  readonly #changed = new Set<Mirror>();
  /** The arrays that may have spare slots, and the write scope for which those are kept. */
  readonly #withSpares = new Set<ListMirror>();
  #scope: WriteScope | undefined;

  constructor(context: Context, target: Observable, listener: RecordingListener) {
    this.#context = context;
    this.#listener = listener;
    this.#line.recording = this;
    this.reach = untracked(() => new Reach(target, this.#line));
    this.#recordings = context.part(Recordings);
    this.#recordings.all.add(this);
  }

  changing(mirror: Mirror, places: unknown[]): void {
    const source = this.#sourceOf(mirror.observable);
    const { scope } = this.#context.replica;
    this.#listener.changing(source, mirror, places);
    if (scope && scope !== this.#scope) this.#dropSpareSlots();
    this.#scope = scope ?? this.#scope;
    this.#changed.add(mirror);
    if (mirror instanceof ListMirror) this.#withSpares.add(mirror);
  }

  /** The net changes since the last call, to the objects that were under the target at that call. */
  takeEdits(onDetached?: (edit: Edit) => void): Edit[] {
    return untracked(() => {
      const mirrors = [...this.#changed];
      this.#changed.clear();
      const edits: Edit[] = [];
      const slots: Slot[] = [];
      for (const mirror of mirrors) {
        const edit = mirror.takeEdit();
        if (!edit.entries.length && !edit.gaps.length) continue;
        if (mirror.isAttached) edits.push(edit);
        else onDetached?.(edit);
        for (const { slot } of edit.entries) slots.push(slot);
        // An item that has only moved stays linked.
        for (const { gone, items } of edit.gaps) {
          for (const slot of gone.concat(items)) if (!slot.isHeld || !slot.child) slots.push(slot);
        }
      }
      this.reach.update(slots);
      // Through a rollback and its commit, an item has to keep the slot that it had in the write scope.
      if (!this.#context.replica.scopesEnded) this.#dropSpareSlots();
      return edits;
    });
  }

  erase(): void {
    if (this.reach.root.observable.sharing) this.stop();
    this.#listener.erased();
  }

  stop(): void {
    this.#line.recording = undefined;
    this.#recordings.all.delete(this);
    // An array's slots follow each edit at once, so the items that it has just lost are found only in its edit.
    const gaps = [...this.#changed].flatMap((mirror) => (mirror instanceof ListMirror ? mirror.takeEdit().gaps : []));
    this.#changed.clear();
    this.#dropSpareSlots();
    this.reach.releaseAll(gaps.flatMap(({ gone }) => gone.filter(({ isHeld }) => !isHeld)));
  }

  #sourceOf(observable: Observable): Source {
    const { scope } = this.#context.replica;
    if (this.#recordings.isProjecting) return scope ? Source.Rollback : Source.Ordered;
    return scope && observable.sharing?.holds(observable) ? Source.Tentative : Source.Local;
  }

  #dropSpareSlots(): void {
    for (const mirror of this.#withSpares) mirror.dropSpareSlots();
    this.#withSpares.clear();
    this.#scope = undefined;
  }
}

/** Checks the first argument of `call`. */
export function recordableTarget(target: unknown, call: string): Observable {
  refuseInTransaction(call);
  const observable = observableBehind(target);
  if (observable && canProxy(observable.kind) && target !== observable.raw) return observable;
  const expected = 'an observed object (one read from a store, an @ObservedV2 instance or a result of makeObserved)';
  throw badArgument(`The target of ${call}`, expected, target);
}

export function refuseInTransaction(call: string): void {
  if (!isTentative()) return;
  throw new BusinessError(
    ErrorCode.BadTransaction,
    `${call} cannot be called in a transaction, which may run again or be rolled back. Call it outside.`,
  );
}
