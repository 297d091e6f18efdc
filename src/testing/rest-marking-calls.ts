import { Calls, type Settlers } from './calls.ts';
import type { World } from './world.ts';

/** Tells the timeline of each rest: the scenario makes a call, with none unfinished and every write confirmed. */
export class RestMarkingCalls extends Calls {
  readonly #world: World;

  constructor(world: World) {
    super();
    this.#world = world;
  }

  override make<T>(what: string, start: (settlers: Settlers<T>) => void): Promise<T> {
    const { timeline } = this.#world;
    if (timeline && !this.unfinished.length && !this.#world.hasWritesUnderWay) timeline.rest();
    return super.make(what, start);
  }
}
