/** Runs the reactions that must finish before a write returns to the app: props and synchronous monitors. */

import { untracked } from './signal.ts';
import { forgetTentativeResults, isTentative } from './tentative.ts';

const reactions: (() => void)[] = [];
let reacted = 0;
let isHeld = false;

/** Queues `reaction` to run before the write in progress returns. */
export function beforeWriteReturns(reaction: () => void): void {
  reactions.push(reaction);
}

/** In a write scope, queues `work` to run once the scope has closed, and returns true. Otherwise does nothing. */
export function postponeIfTentative(work: () => void): boolean {
  if (isTentative()) reactions.push(work);
  return isTentative();
}

/** Runs `work`, but leaves the reactions to its writes queued until the next `finishWrite` after it. */
export function holdingReactions(work: () => void): void {
  isHeld = true;
  try {
    work();
  } finally {
    isHeld = false;
  }
}

/**
 * Call when a write is complete, so that no reaction sees half of it. Runs all queued reactions, even if some throw.
 * The first exception is then thrown to the writer. If the app did not make the write, pass `onThrown` to get each.
 */
export function finishWrite(onThrown?: (error: unknown) => void): void {
  if (isTentative()) forgetTentativeResults();
  if (!reactions.length || isHeld || isTentative()) return;
  const errors: unknown[] = [];
  // A reaction may write, and so re-enter this function. `reacted` is shared, so that no reaction runs twice.
  while (reacted < reactions.length) {
    try {
      untracked(reactions[reacted++]);
    } catch (error) {
      errors.push(error);
    }
  }
  reactions.length = reacted = 0;
  if (onThrown) for (const error of errors) onThrown(error);
  else if (errors.length) throw errors[0];
}
