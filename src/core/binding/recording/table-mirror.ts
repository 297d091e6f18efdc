import { bytesDiffer, snapshotOf } from '../../base/bytes.ts';
import { ABSENT } from '../../base/identity.ts';
import { keysOf, readEntry } from '../../observe/access.ts';
import { isSame, targetOf } from '../../observe/registry.ts';
import { ANYTHING } from '../../observe/signal-names.ts';
import { type Edit, type EntryEdit, Mirror, Slot } from './mirror.ts';

/** The mirror of anything but an array. Its keys are without their proxies. */
export class TableMirror extends Mirror {
  readonly #slots = new Map<unknown, Slot>();
  #written: Set<unknown> | undefined;

  allSlots(): Iterable<Slot> {
    return this.#slots.values();
  }

  keyOf(slot: Slot): unknown {
    return slot.key;
  }

  takeEdit(): Edit {
    const entries: EntryEdit[] = [];
    const written = this.#written ?? [];
    this.#written = undefined;
    for (const key of written) {
      const edit = this.#update(key);
      if (edit) entries.push(edit);
    }
    return { mirror: this, entries, gaps: [] };
  }

  refresh(): void {
    for (const key of this.#allKeys()) this.#update(key);
  }

  /** Whether the entry has that value now. */
  holds(key: unknown, value: unknown): boolean {
    return this.#isSame(this.#read(this.observable.heldKey(key)), value);
  }

  protected note(key: unknown): void {
    const keys = key === ANYTHING ? this.#allKeys() : [targetOf(key)];
    this.owner.changing(this, key === ANYTHING ? [] : keys);
    this.#written ??= new Set();
    for (const each of keys) this.#written.add(each);
  }

  #allKeys(): unknown[] {
    return [...this.#slots.keys(), ...keysOf(this.observable.raw, this.observable.kind).map(targetOf)];
  }

  #update(key: unknown): EntryEdit | undefined {
    let slot = this.#slots.get(key);
    const before = slot ? slot.value : ABSENT;
    const held = this.observable.heldKey(key);
    // If the collection has an alias of this key, that has a slot of its own.
    let now = Object.is(targetOf(held), key) ? this.#read(held) : ABSENT;
    if (this.#isSame(before, now)) return undefined;
    if (this.observable.kind === 'opaque') now = snapshotOf(now);
    slot ??= new Slot(this, key, now);
    slot.value = now;
    slot.isHeld = now !== ABSENT;
    if (slot.isHeld) this.#slots.set(key, slot);
    else this.#slots.delete(key);
    return { slot, before, now };
  }

  #read(key: unknown): unknown {
    const { raw, kind } = this.observable;
    const value = readEntry(raw, kind, key);
    return kind === 'set' && value !== ABSENT ? key : value;
  }

  #isSame(a: unknown, b: unknown): boolean {
    return this.observable.kind === 'opaque' && a !== ABSENT ? !bytesDiffer(a, b) : isSame(a, b);
  }
}
