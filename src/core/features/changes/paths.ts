import type { Mirror, Slot } from '../../binding/recording/mirror.ts';
import type { Reach } from '../../binding/recording/reach.ts';

/** Objects that all refer to each other have more paths than could ever be listed, so the search has to give up. */
const MAX_EXTRA_STEPS = 1_000_000;

/** Finds the paths from the target to changed objects, for one update pass. */
export class Paths {
  readonly #reach: Reach;
  readonly #avoided: Set<Slot>;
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
  #referencesTo({ parent, crossLinks = new Set(), backLinks }: Mirror): Slot[] {
    // With no cross link, a path to the holder of a back link has passed this object already.
    const useful = this.#reach.crossLinkCount && backLinks ? backLinks : [];
    return [parent as Slot, ...crossLinks, ...useful].reverse();
  }
}

/** The slot's field name, index, Map key or Set member, as the app would get it. */
export function stepOf(slot: Slot): unknown {
  return slot.holder.observable.expose(slot.holder.keyOf(slot));
}
