/**
 * Keeps data that has been erased or migrated from coming back. Every copy of the state has a stamp, and so has the
 * disk. A hub neither recovers from a context with another stamp than the disk's, nor lets that context join.
 */

import { BusinessError, ErrorCode } from '../base/errors.ts';

export interface Stamp {
  /** The `version` of `startApp` that the data has been migrated to. */
  version: number;
  /** A random name that each erasure gives the data. It is empty for data that has never been erased. */
  generation: string;
  /**
   * When the data was erased. A hub that cannot read the disk does not know the generation, so it leaves that empty and
   * puts its own start time here. Its state holds nothing older, so only a later erasure has to remove that state.
   */
  time?: number | undefined;
}

/** What a context says of itself when it joins. It names no generation unless it has state from an earlier hub. */
export type Claim = Pick<Stamp, 'version'> & Partial<Stamp>;

export const FIRST_STAMP: Stamp = { version: 1, generation: '' };

/** The broadcast name on which a hub announces a new generation, so that pages which have left the app hear of it. */
export const ERASURES = 'erasures';

/** Why a context with that claim cannot work on data with that stamp, if it cannot. */
export function refusalOf(claim: Claim, data: Stamp): BusinessError | undefined {
  const { version } = claim;
  if (wasErasedSince(claim, data)) return erased();
  if (version === data.version) return undefined;
  return new BusinessError(
    version < data.version ? ErrorCode.Outdated : ErrorCode.MigrationFailed,
    `The app's data is of version ${data.version}, and this page runs version ${version}, ` +
      'so it can neither share nor save changes. Reload the page.',
  );
}

function wasErasedSince({ generation, time = 0 }: Claim, data: Stamp): boolean {
  // A context with no state has nothing to bring back. A database that was merely deleted does not count as erased.
  if (generation === undefined || !data.generation) return false;
  if (generation) return generation !== data.generation;
  const beganAfterErasure = time > (data.time as number);
  return !beganAfterErasure;
}

export function erased(): BusinessError {
  return new BusinessError(ErrorCode.Erased, "The app's data has been erased. Call startApp again.");
}
