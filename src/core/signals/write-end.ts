/** Reactions that cannot wait for the update pass: props and synchronous monitors. */

import { untracked } from './signal.ts';
import { forgetTentativeResults, isTentative } from './tentative.ts';

const reactions: (() => void)[] = [];
let reacted = 0;
let isHeld = false;

/** Queues `reaction` to run before the write in progress returns. */
export function beforeWriteReturns(reaction: () => void): void {
  reactions.push(reaction);
}

/** Inside a transaction, queues `work` for when its writes have been taken back. Returns whether it did. */
export function postponeIfTentative(work: () => void): boolean {
  if (isTentative()) reactions.push(work);
  return isTentative();
}

/** The reactions to what `work` writes wait for the next write to end. */
export function holdingReactions(work: () => void): void {
  isHeld = true;
  try {
    work();
  } finally {
    isHeld = false;
  }
}

/**
 * Ends a write: the state is whole again, so the reactions may look at it. All of them run, whatever some throw. The
 * first exception then goes to the writer, or each to `onThrown` if the app made no write.
 */
export function finishWrite(onThrown?: (error: unknown) => void): void {
  if (isTentative()) forgetTentativeResults();
  if (!reactions.length || isHeld || isTentative()) return;
  const errors: unknown[] = [];
  // A reaction may write, and so come back here; they share the one position in the queue.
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
