import { isObject } from '../../base/identity.ts';
import { tokenOf } from '../../binding/recording/gaps.ts';
import type { IsStuck, Reversal } from './reversal.ts';

/** The ends of a move between collections. Each tells whether that end can still be taken back. */
interface Move {
  readonly from: (() => boolean)[];
  readonly to: (() => boolean)[];
}

/**
 * Takes back one run or transaction. A move from one collection to another is two edits, which are taken back together
 * or not at all, since one alone would lose the object or double it.
 */
export class Step {
  /** In the order of their edits. */
  readonly reversals: Reversal[] = [];
  /** By the tokens of the objects. */
  #moves: Map<unknown, Move> | undefined;

  get isEmpty(): boolean {
    return !this.reversals.length;
  }

  get isPossible(): boolean {
    const isStuck: IsStuck = (value) => isBlocked(this.#moves?.get(tokenOf(value)));
    return this.reversals.some((reversal) => reversal.mirror.isAttached && reversal.isPossible(isStuck));
  }

  /** Finds the moves. Call when the step is complete, before anything else changes. */
  seal(): this {
    const moves = new Map<unknown, Move>();
    for (const reversal of this.reversals) {
      const { mirror } = reversal;
      for (const { value, stands } of reversal.arrivals()) {
        if (!isObject(value) || !mirror.isAttached || !stands()) continue;
        const move = moves.get(tokenOf(value)) ?? { from: [], to: [] };
        move.to.push(() => mirror.isAttached && stands());
        moves.set(tokenOf(value), move);
      }
    }
    for (const reversal of moves.size ? this.reversals : []) {
      const { mirror } = reversal;
      // A collection that this step has removed comes back with the undo.
      const comesBack = !mirror.isAttached;
      for (const { value, stands } of reversal.departures()) {
        moves.get(tokenOf(value))?.from.push(() => (comesBack || mirror.isAttached) && stands());
      }
    }
    this.#moves = new Map([...moves].filter(([, { from }]) => from.length));
    return this;
  }

  /** The answers are those of the present, so that they hold while the reversals are applied. */
  findStuck(): IsStuck {
    const stuck = new Set<unknown>();
    for (const [token, move] of this.#moves ?? []) if (isBlocked(move)) stuck.add(token);
    return (value) => stuck.has(tokenOf(value));
  }
}

function isBlocked(move: Move | undefined): boolean {
  return !!move && [move.from, move.to].some((ends) => !ends.some((stands) => stands()));
}
