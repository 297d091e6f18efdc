import { isObject } from '../../base/identity.ts';
import { tokenOf } from '../../binding/recording/gaps.ts';
import type { Mirror } from '../../binding/recording/mirror.ts';
import type { IsStuck, Reversal } from './reversal.ts';

interface End {
  readonly mirror: Mirror;
  /** Whether this end of the move can still be taken back. */
  stands(): boolean;
}

interface Move {
  readonly from: End[];
  readonly to: End[];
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
    const origins = new Map<unknown, End[]>();
    const goals = new Map<unknown, End[]>();
    for (const reversal of this.reversals) {
      const { mirror } = reversal;
      // A collection that this step has removed comes back with the undo.
      const comesBack = !mirror.isAttached;
      for (const { value, stands } of reversal.departures()) {
        const reached = goals.get(tokenOf(value)) ?? [];
        const stop = reached.findIndex((end) => end.mirror === mirror);
        // A place that the object only passed through is no end of its move.
        if (stop >= 0) reached.splice(stop, 1);
        else addEnd(origins, value, { mirror, stands: () => (comesBack || mirror.isAttached) && stands() });
      }
      for (const { value, stands } of reversal.arrivals()) {
        addEnd(goals, value, { mirror, stands: () => mirror.isAttached && stands() });
      }
    }
    for (const [token, from] of origins) {
      const to = goals.get(token)?.filter(({ stands }) => stands());
      if (!to?.length) continue;
      this.#moves ??= new Map();
      this.#moves.set(token, { from, to });
    }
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
  return !!move && [move.from, move.to].some((ends) => !ends.some(({ stands }) => stands()));
}

function addEnd(ends: Map<unknown, End[]>, value: unknown, end: End): void {
  if (isObject(value) && !ends.get(tokenOf(value))?.push(end)) ends.set(tokenOf(value), [end]);
}
