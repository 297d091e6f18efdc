/** The enums and the classes of dialogs that an app imports from `@kit.ArkUI`, or finds on `promptAction`. */

import { keepAsIs } from '../../core/observe/keep-as-is.ts';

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

  constructor() {
    keepAsIs('LevelOrder', this);
  }

  static clamp(order: number): LevelOrder {
    const level = new LevelOrder();
    level.#order = Math.max(-MAX_ORDER, Math.min(Number(order) || 0, MAX_ORDER));
    return level;
  }

  getOrder(): number {
    return this.#order;
  }
}

interface ControlledDialog {
  readonly commonState: number;
  close(): void;
}

const controlled = new WeakMap<object, ControlledDialog>();

/** Closes the dialog that it was last given to. */
export class DialogController {
  constructor() {
    keepAsIs('DialogController', this);
  }

  close(): void {
    controlled.get(this)?.close();
  }

  getState(): number {
    return controlled.get(this)?.commonState ?? CommonState.UNINITIALIZED;
  }
}

export function attachController<T extends ControlledDialog>(controller: DialogController | undefined, dialog: T): T {
  if (controller) controlled.set(controller, dialog);
  return dialog;
}
