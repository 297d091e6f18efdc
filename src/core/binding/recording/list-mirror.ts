import { copyRange, difference, type ItemChange, replaceRange } from '../../base/arrays.ts';
import { isObject } from '../../base/identity.ts';
import { ListWindows } from '../../graph/diff/list-windows.ts';
import { List } from '../../graph/nodes.ts';
import { isSame, observableOf } from '../../observe/registry.ts';
import { type Gap, narrow, tokenOf } from './gaps.ts';
import { type Edit, Mirror, Slot } from './mirror.ts';

/** After so many searches with no edit in between, numbering all the items is cheaper than searching on. */
const MAX_SEARCHES = 16;

/** The mirror of an array. Its slots follow each edit at once, and windows keep what they were. */
export class ListMirror extends Mirror {
  readonly #list = new List('', '', [], []);
  readonly slots = this.#list.values as Slot[];
  #windows: ListWindows | undefined;
  /** The slots of removed items, by their tokens. An item that comes back gets its old slot, and so has only moved. */
  #spareObjects: WeakMap<object, Set<Slot>> | undefined;
  #sparePrimitives: Map<unknown, Set<Slot>> | undefined;
  /** The slots for the items that `write` is inserting. */
  #given: Slot[] | undefined;
  /** Whether `write` has chosen any slots since the last `takeEdit`. */
  #wasGiven = false;
  #searches = 0;

  allSlots(): Iterable<Slot> {
    return this.slots;
  }

  keyOf(slot: Slot): number {
    if (this.slots[slot.key as number] === slot) return slot.key as number;
    if (++this.#searches < MAX_SEARCHES) slot.key = this.slots.indexOf(slot);
    else for (const [index, each] of this.slots.entries()) each.key = index;
    return slot.key as number;
  }

  takeEdit(): Edit {
    const gaps: Gap<Slot>[] = [];
    let shift = 0;
    for (const change of this.#windows?.changesIn(this.#list) ?? []) {
      const { start, gone, items } = change as Omit<Gap<Slot>, 'was'>;
      const last = gaps.at(-1);
      if (last && last.start + last.items.length === start) {
        last.gone = last.gone.concat(gone);
        last.items = last.items.concat(items);
      } else {
        gaps.push({ was: start - shift, start, gone, items });
      }
      shift += items.length - gone.length;
    }
    this.#windows = undefined;
    if (!this.#wasGiven) this.#returnSlots(gaps);
    this.#wasGiven = false;
    return { mirror: this, entries: [], gaps: gaps.flatMap((gap) => narrow(gap, (slot) => slot)) };
  }

  refresh(): void {
    const raw = this.observable.raw as unknown[];
    // Most arrays get here once, with no slots yet, and so have nothing to compare.
    if (this.slots.length) this.#catchUp();
    else for (const [n, value] of copyRange(raw, 0, raw.length).entries()) this.slots.push(new Slot(this, n, value));
    this.#windows = undefined;
    this.dropSpareSlots();
  }

  /** From now on, a primitive that equals a removed one is a new item. */
  dropSpareSlots(): void {
    this.#sparePrimitives = undefined;
  }

  /** Edits the array as the app would, so that it has the values of these slots, in these very slots. */
  write(change: ItemChange, start: number, count: number, slots: Slot[]): void {
    this.observable.beforeUse?.();
    this.#given = slots;
    this.#wasGiven = true;
    try {
      this.observable.putItems(change, start, count, slots.map(valueToWrite));
    } finally {
      this.#given = undefined;
    }
  }

  /** Takes `slots` for its own, if they differ only by equal primitives. Call just after `takeEdit`. */
  rearrange(slots: Slot[]): void {
    const changed = slots.length === this.slots.length && difference(this.slots, slots);
    if (!changed) return;
    const { start, count, items } = changed;
    const fits = (slot: Slot, old: Slot): boolean =>
      slot === old || (!isObject(slot.value) && Object.is(slot.value, old.value));
    if (!items.every((slot, n) => fits(slot, this.slots[start + n]))) return;
    this.#replace(start, count, items.map(valueToWrite), items);
    this.#windows = undefined;
  }

  protected note(start: number, count = 0, items?: unknown[]): void {
    const raw = this.observable.raw as unknown[];
    const places = items ? [...copyRange(raw, start, start + count), ...items].map(tokenOf) : [];
    this.owner.changing(this, places);
    // A write to the raw array may have moved the items.
    if (!items || raw.length !== this.slots.length) this.#catchUp();
    if (items) this.#replace(start, count, items, this.#given);
  }

  /** An object that is assigned its new place before it leaves the old one has only moved too, so it keeps its slot. */
  #returnSlots(gaps: Gap<Slot>[]): void {
    const old = new Set(gaps.flatMap(({ gone }) => gone));
    const lost = new Map<unknown, Slot>();
    for (const slot of old) if (!slot.isHeld && isObject(slot.value)) lost.set(tokenOf(slot.value), slot);
    for (const { start, items } of lost.size ? gaps : []) {
      for (const [n, second] of items.entries()) {
        const first = lost.get(tokenOf(second.value));
        if (!first || first.isHeld || old.has(second)) continue;
        this.#sparesFor(first.value).delete(first);
        [first.isHeld, second.isHeld] = [true, false];
        first.key = start + n;
        items[n] = this.slots[start + n] = first;
      }
    }
  }

  #catchUp(): void {
    const raw = this.observable.raw as unknown[];
    this.#replace(0, this.slots.length, copyRange(raw, 0, raw.length));
  }

  #replace(start: number, count: number, values: unknown[], given?: Slot[]): void {
    const old = this.slots.slice(start, start + count);
    const slots = given?.every(({ value }, n) => isSame(value, values[n])) ? given : this.#slotsFor(old, values);
    for (const slot of old) slot.isHeld = false;
    for (const [n, slot] of slots.entries()) {
      slot.isHeld = true;
      slot.key = start + n;
    }
    if (slots === given) {
      for (const slot of old) if (!slot.isHeld) this.#sparesFor(slot.value).add(slot);
      for (const slot of slots) this.#sparesFor(slot.value).delete(slot);
    }
    this.#windows ??= new ListWindows();
    this.#windows.cover(this.#list, start, start + count);
    replaceRange(this.slots, start, count, slots);
    this.#searches = 0;
  }

  /** The values that stay keep their slots, since a change from another context may name more items than differ. */
  #slotsFor(old: Slot[], values: unknown[]): Slot[] {
    const gaps = narrow({ was: 0, start: 0, gone: old.map(({ value }) => value), items: values }, tokenOf);
    for (const { was, gone } of gaps) for (const [n, value] of gone.entries()) this.#sparesFor(value).add(old[was + n]);
    const slots: Slot[] = [];
    let next = 0;
    for (const { was, gone, items } of gaps) {
      while (next < was) slots.push(old[next++]);
      for (const value of items) slots.push(this.#takeSpare(value) ?? new Slot(this, 0, value));
      next += gone.length;
    }
    return slots.concat(old.slice(next));
  }

  #takeSpare(value: unknown): Slot | undefined {
    const token = tokenOf(value);
    const spares = isObject(token) ? this.#spareObjects?.get(token) : this.#sparePrimitives?.get(token);
    const [oldest] = spares ?? [];
    spares?.delete(oldest);
    return oldest;
  }

  #sparesFor(value: unknown): Set<Slot> {
    this.#spareObjects ??= new WeakMap();
    this.#sparePrimitives ??= new Map();
    const token = tokenOf(value) as object;
    const spares = isObject(token) ? this.#spareObjects : this.#sparePrimitives;
    if (!spares.has(token)) spares.set(token, new Set());
    return spares.get(token) as Set<Slot>;
  }
}

/** A shared object is written as its view. Without that, a store would search all of it for unseen writes. */
export function valueToWrite({ value }: Pick<Slot, 'value'>): unknown {
  const observable = observableOf(value);
  return observable?.sharing ? observable.view : value;
}
