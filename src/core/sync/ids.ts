import type { Id } from '../base/kinds.ts';
import { ID_MARK } from '../base/kinds.ts';
import { type Random, randomName } from '../base/platform.ts';
import type { IdScope } from '../graph/id-scopes.ts';
import { ID_SCOPE_END } from '../graph/id-scopes.ts';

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

  idScope(): IdScope {
    return this.name() + ID_SCOPE_END;
  }

  object(idScope: IdScope = ''): Id {
    return ID_MARK + (idScope ? idScope + (this.#count++).toString(36) : this.name());
  }

  /** Reserves consecutive element ids and gives the first. */
  readonly elementIds = (count: number): number => {
    this.#nextElementId += count;
    return this.#nextElementId - count;
  };
}
