import type { Mirror, Slot } from '../../binding/recording/mirror.ts';

/** What has happened since an edit was made. */
export interface Since {
  /** Whether another context has written to the slot, or has moved or removed it. */
  wasOverwritten(slot: Slot): boolean;
}

/** Takes back one edit of one object, as far as it still stands. */
export interface Reversal {
  readonly mirror: Mirror;
  /** Whether any of the edit still stands. */
  readonly isPossible: boolean;
  /** The tokens of the objects that the edit put into an array, and that another context has taken out again. */
  takenObjects(): unknown[];
  /** `staysOut` has the tokens of the objects that must not be put back into an array. */
  apply(staysOut: Set<unknown>): void;
}
