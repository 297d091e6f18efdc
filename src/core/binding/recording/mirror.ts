import type { Observable } from '../../observe/observable.ts';
import type { Recorder } from '../../observe/recorder.ts';
import type { Gap } from './gaps.ts';

/** One field, Map entry, Set member or array item. An item keeps its slot when it moves, even if it is a primitive. */
export class Slot {
  readonly holder: Mirror;
  /** For an item, the index at which it was last seen. */
  key: unknown;
  /** For a Set, the member. */
  value: unknown;
  /** False once the holder has lost it. */
  isHeld = true;
  /** The mirror of `value`, while the holder is under the target. */
  child: Mirror | undefined;

  constructor(holder: Mirror, key: unknown, value: unknown) {
    this.holder = holder;
    this.key = key;
    this.value = value;
  }
}

/** The net change to an entry. Either value may be ABSENT. */
export interface EntryEdit {
  slot: Slot;
  before: unknown;
  now: unknown;
}

/** The net change to one object. An array has only `gaps`, in their order, and any other kind only `entries`. */
export interface Edit {
  mirror: Mirror;
  entries: EntryEdit[];
  gaps: Gap<Slot>[];
}

export interface MirrorOwner {
  /** Called before the mirror notes a change. `places` has an entry's key, or the tokens of the items concerned. */
  changing(mirror: Mirror, places: unknown[]): void;
  readonly isStopped: boolean;
}

/**
 * A shallow copy of one object, as it was when its changes were last taken. The copy gives the old values, also after a
 * write that no proxy saw and that is only known to have happened.
 */
export abstract class Mirror implements Recorder {
  readonly observable: Observable;
  /** The length of the path by which it was reached, or -1 while it is not under the target. */
  depth = -1;
  /** The last step of that path. `Reach` keeps this and the other two. */
  parent: Slot | undefined;
  /** The other references to it, from objects that were reached through it, and from the rest. */
  backLinks: Set<Slot> | undefined;
  crossLinks: Set<Slot> | undefined;
  protected readonly owner: MirrorOwner;

  constructor(observable: Observable, owner: MirrorOwner) {
    this.observable = observable;
    this.owner = owner;
    // The list is replaced and never edited, since a write may be looping over it.
    observable.recorders = [...(observable.recorders ?? []), this];
  }

  get isAttached(): boolean {
    return this.depth >= 0;
  }

  record(key: unknown, count?: number, items?: unknown[]): void {
    // A removed object cannot be found when its recording stops, so it is let go here.
    if (this.owner.isStopped) this.release();
    else this.note(key, count, items);
  }

  release(): void {
    this.observable.recorders = this.observable.recorders?.filter((each) => each !== this);
  }

  abstract allSlots(): Iterable<Slot>;
  /** The key or index that the slot has now. */
  abstract keyOf(slot: Slot): unknown;
  /** Returns the net change since the last call, and brings the copy up to date. */
  abstract takeEdit(): Edit;
  /** Brings all of the copy up to date, and reports nothing. */
  abstract refresh(): void;
  protected abstract note(key: unknown, count?: number, items?: unknown[]): void;
}
