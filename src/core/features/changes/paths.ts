import type { Mirror, Slot } from '../../binding/recording/mirror.ts';
import { ancestorAt, type Reach } from '../../binding/recording/reach.ts';

/** Objects that all refer to each other have more paths than could ever be listed, so the search has to give up. */
const MAX_EXTRA_STEPS = 1_000_000;

/** Finds the paths from the target to changed objects, for one update pass. */
export class Paths {
  readonly #reach: Reach;
  readonly #avoided: Set<Slot>;
  readonly #openBackLinks = new Map<Mirror, Slot[]>();
  #stepsLeft = MAX_EXTRA_STEPS;

  constructor(reach: Reach, avoided: Set<Slot>) {
    this.#reach = reach;
    this.#avoided = avoided;
  }

  /** Each path that passes no object twice, and none of the avoided slots. Undefined if there are too many. */
  to(mirror: Mirror): unknown[][] | undefined {
    const { root } = this.#reach;
    if (mirror === root) return [[]];
    // What a plain tree needs is free.
    this.#stepsLeft += 3 * mirror.depth;
    const paths: unknown[][] = [];
    const trail: Slot[] = [];
    const passed = new Set<Mirror | undefined>([mirror]);
    const choices = [this.#referencesTo(mirror)];
    while (choices.length) {
      if (this.#stepsLeft-- < 0) return undefined;
      const slot = choices[choices.length - 1].pop();
      if (!slot) {
        choices.pop();
        passed.delete(trail.pop()?.holder);
        continue;
      }
      if (this.#avoided.has(slot) || passed.has(slot.holder)) continue;
      if (slot.holder === root) {
        paths.push([slot, ...trail.toReversed()].map(stepOf));
        this.#stepsLeft -= trail.length;
      } else {
        trail.push(slot);
        passed.add(slot.holder);
        choices.push(this.#referencesTo(slot.holder));
      }
    }
    return paths;
  }

  /** The first to try comes last. */
  #referencesTo(mirror: Mirror): Slot[] {
    const { parent, crossLinks = [], backLinks } = mirror;
    let open = backLinks?.size ? this.#openBackLinks.get(mirror) : [];
    if (!open) {
      open = this.#findOpen(mirror, backLinks as Set<Slot>);
      this.#openBackLinks.set(mirror, open);
    }
    return [parent as Slot, ...crossLinks, ...open].reverse();
  }

  /**
   * The back links that a path may take. It has to reach their holders without passing `mirror`, and so by a cross link
   * to something under it. If searching from those would cost more than trying every back link, all are returned.
   */
  #findOpen(mirror: Mirror, backLinks: Set<Slot>): Slot[] {
    const { crossLinked } = this.#reach;
    let budget = backLinks.size - crossLinked.size;
    if (budget < 0) return [...backLinks];
    const isUnder = (other: Mirror): boolean => other !== mirror && ancestorAt(mirror.depth, other) === mirror;
    const reached = new Set([...crossLinked].filter(isUnder));
    const open: Slot[] = [];
    for (const holder of reached) {
      for (const slot of holder.allSlots()) {
        if (backLinks.has(slot)) open.push(slot);
        else if (slot.child && isUnder(slot.child)) reached.add(slot.child);
        if (budget-- < 0) return [...backLinks];
      }
    }
    return open;
  }
}

/** The slot's field name, index, Map key or Set member, as the app would get it. */
export function stepOf(slot: Slot): unknown {
  return slot.holder.observable.expose(slot.holder.keyOf(slot));
}
