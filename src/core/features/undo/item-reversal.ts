import { isObject } from '../../base/identity.ts';
import type { Gap } from '../../binding/recording/gaps.ts';
import type { ListMirror } from '../../binding/recording/list-mirror.ts';
import type { Slot } from '../../binding/recording/mirror.ts';
import type { Overwrites } from './overwrites.ts';
import type { IsStuck, Passage, Reversal } from './reversal.ts';

/** How many neighbours on each side a gap remembers. If all of them are gone, its old index decides. */
const NEIGHBOURS = 8;
/** Each splice may shift the whole array, so more than this many are made as one. */
const MAX_SPLICES = 100;

/** Items that were taken from between two others. */
interface Vacancy {
  was: number;
  gone: Slot[];
  /** The nearest comes first. */
  left: Slot[];
  right: Slot[];
}

type Insertion = [index: number, slots: Slot[]];

/** Takes back the insertions, removals, assignments and moves of an array. It goes by slots, since indexes shift. */
export class ItemReversal implements Reversal {
  readonly mirror: ListMirror;
  readonly #added: Slot[] = [];
  readonly #moved: Set<Slot>;
  readonly #replaced: [old: Slot, now: Slot][] = [];
  readonly #vacancies: Vacancy[] = [];
  readonly #wasOverwritten: (slot: Slot) => boolean;

  /** Call before the array changes again. */
  constructor(mirror: ListMirror, gaps: Gap<Slot>[], overwrites: Overwrites) {
    const { slots } = mirror;
    const moved = new Set(gaps.flatMap(({ gone }) => gone.filter(({ isHeld }) => isHeld)));
    const isMoved = (slot: Slot): boolean => moved.has(slot);
    this.mirror = mirror;
    this.#moved = moved;
    this.#wasOverwritten = overwrites.watchItems();
    for (const { was, start, gone, items } of gaps) {
      if (gone.length === items.length && !gone.some(isMoved) && !items.some(isMoved)) {
        for (const [n, old] of gone.entries()) this.#replaced.push([old, items[n]]);
        continue;
      }
      for (const slot of items) if (!isMoved(slot)) this.#added.push(slot);
      const end = start + items.length;
      const left = slots.slice(Math.max(start - NEIGHBOURS, 0), start).reverse();
      if (gone.length) this.#vacancies.push({ was, gone, left, right: slots.slice(end, end + NEIGHBOURS) });
    }
  }

  arrivals(): Passage[] {
    const slots = this.#added.concat(this.#replaced.map(([, now]) => now));
    return slots.map((slot) => ({ value: slot.value, stands: () => slot.isHeld }));
  }

  departures(): Passage[] {
    const removed = this.#vacancies.flatMap(({ gone }) => gone.filter((slot) => !this.#moved.has(slot)));
    return [
      ...removed.map(({ value }) => ({ value, stands: () => true })),
      ...this.#replaced.map(([old, now]) => ({ value: old.value, stands: () => now.isHeld || old.isHeld })),
    ];
  }

  isPossible(isStuck: IsStuck): boolean {
    return (
      this.#added.some((slot) => slot.isHeld && !isStuck(slot.value)) ||
      this.#replaced.some((pair) => halvesOf(pair, isStuck).includes(true)) ||
      this.#vacancies.some(({ gone }) => gone.some((slot) => this.#returns(slot, isStuck)))
    );
  }

  apply(isStuck: IsStuck): void {
    const { mirror } = this;
    const returning = this.#vacancies.map(({ gone }) => gone.filter((slot) => this.#returns(slot, isStuck)));
    const added = this.#added.filter(({ value }) => !isStuck(value));
    const leaving = new Set([...added, ...returning.flat()].filter(({ isHeld }) => isHeld));
    const assignments: [index: number, old: Slot][] = [];
    const besideStuck: Insertion[] = [];
    for (const [old, now] of this.#replaced) {
      const [returns, leaves] = halvesOf([old, now], isStuck);
      if (returns && leaves) assignments.push([mirror.keyOf(now), old]);
      else if (returns) besideStuck.push([mirror.keyOf(now), [old]]);
      else if (leaves) leaving.add(now);
    }
    const insertions = this.#vacancies
      .map((vacancy, n): Insertion => [this.#placeOf(vacancy, leaving), returning[n]])
      .filter(([, slots]) => slots.length)
      .concat(besideStuck)
      .sort(([a], [b]) => a - b);
    const removals = Array.from(leaving, (slot) => mirror.keyOf(slot)).sort((a, b) => b - a);

    for (const [index, old] of assignments) mirror.write('assign', index, 1, [old]);
    if (removals.length + insertions.length > MAX_SPLICES) {
      this.#rewrite(removals, insertions);
      return;
    }
    // Removals come first, since only then does a store take a primitive that comes back for a move.
    for (const index of removals) mirror.write('splice', index, 1, []);
    for (const [index, slots] of insertions.reverse()) {
      mirror.write('splice', index - removals.filter((removed) => removed < index).length, 0, slots);
    }
  }

  /** An item that was moved goes back unless it has since been removed, or moved by another context. */
  #returns(slot: Slot, isStuck: IsStuck): boolean {
    return this.#moved.has(slot) ? slot.isHeld && !this.#wasOverwritten(slot) : !slot.isHeld && !isStuck(slot.value);
  }

  /** The index beside the nearest neighbour that is still there. */
  #placeOf({ was, left, right }: Vacancy, leaving: Set<Slot>): number {
    const { mirror } = this;
    const stays = (slot: Slot | undefined): slot is Slot => slot?.isHeld === true && !leaving.has(slot);
    for (let distance = 0; distance < NEIGHBOURS; distance++) {
      const places: number[] = [];
      if (distance === left.length) places.push(0);
      if (stays(left[distance])) places.push(mirror.keyOf(left[distance]) + 1);
      if (stays(right[distance])) places.push(mirror.keyOf(right[distance]));
      // If the two have parted, the one that is further from the old place has probably been moved.
      if (places.length) return places.sort((a, b) => Math.abs(a - was) - Math.abs(b - was))[0];
    }
    return Math.min(was, mirror.slots.length);
  }

  /** Makes all the splices as one. `removals` descend, and `insertions` ascend. */
  #rewrite(removals: number[], insertions: Insertion[]): void {
    const { slots } = this.mirror;
    const removed = new Set(removals);
    const start = Math.min(removals.at(-1) ?? slots.length, insertions[0]?.[0] ?? slots.length);
    const end = Math.max((removals[0] ?? -1) + 1, insertions.at(-1)?.[0] ?? 0);
    const wanted: Slot[] = [];
    for (let index = start, next = 0; index <= end; index++) {
      for (; insertions[next]?.[0] === index; next++) for (const slot of insertions[next][1]) wanted.push(slot);
      if (index < end && !removed.has(index)) wanted.push(slots[index]);
    }
    const isReorder = wanted.length === end - start && wanted.every(({ isHeld }) => isHeld);
    this.mirror.write(isReorder ? 'reorder' : 'splice', start, end - start, wanted);
  }
}

/** Whether the old item of an assignment comes back, and whether the new one goes. Either may be part of a move. */
function halvesOf([old, now]: [Slot, Slot], isStuck: IsStuck): [returns: boolean, leaves: boolean] {
  if (!now.isHeld || (old.isHeld && !isObject(now.value))) return [false, false];
  return [!old.isHeld && !isStuck(old.value), !isStuck(now.value)];
}
