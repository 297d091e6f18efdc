import { FAMILY_END, type Family } from '../model/operations.ts';
import { type Random, randomName } from '../platform.ts';
import { ID_MARK, type Id } from '../values/wire.ts';

/** Makes ids that no other context, in this run or any other, will make. Objects keep them on disk. */
export class Ids {
  readonly #prefix: string;
  #count = 0;
  #nextSlot: number;

  constructor(random: Random) {
    this.#prefix = randomName(random);
    this.#nextSlot = random();
  }

  name(): string {
    return this.#prefix + (this.#count++).toString(36);
  }

  family(): Family {
    return this.name() + FAMILY_END;
  }

  object(family: Family = ''): Id {
    return ID_MARK + (family ? family + (this.#count++).toString(36) : this.name());
  }

  /** Reserves consecutive slots and gives the first. */
  readonly slots = (count: number): number => {
    this.#nextSlot += count;
    return this.#nextSlot - count;
  };
}
