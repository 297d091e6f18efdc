import { type Random, randomName } from '../base/platform.ts';

/** Makes ids that no other context will make. They are unique across runs too, because objects keep them on disk. */
export class Ids {
  readonly #prefix: string;
  #count = 0;
  #nextElementId: number;

  constructor(random: Random) {
    this.#prefix = randomName(random);
    this.#nextElementId = random();
  }

  name(): string {
    return this.#prefix + (this.#count++).toString(36);
  }

  /** Reserves consecutive element ids and gives the first. */
  readonly elementIds = (count: number): number => {
    this.#nextElementId += count;
    return this.#nextElementId - count;
  };
}
