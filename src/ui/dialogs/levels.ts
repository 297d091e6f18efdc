/** The enums and the class of dialogs that an app imports from `@kit.ArkUI`, or finds on `promptAction`. */

const MAX_ORDER = 100_000;

export const CommonState = {
  UNINITIALIZED: 0,
  INITIALIZED: 1,
  APPEARING: 2,
  APPEARED: 3,
  DISAPPEARING: 4,
  DISAPPEARED: 5,
} as const;

export const LevelMode = { OVERLAY: 0, EMBEDDED: 1 } as const;

export const ImmersiveMode = { DEFAULT: 0, EXTEND: 1 } as const;

/** A dialog lies over those of a lower order, whenever they open. */
export class LevelOrder {
  #order = 0;

  static clamp(order: number): LevelOrder {
    const level = new LevelOrder();
    level.#order = Math.max(-MAX_ORDER, Math.min(Number(order) || 0, MAX_ORDER));
    return level;
  }

  getOrder(): number {
    return this.#order;
  }
}
