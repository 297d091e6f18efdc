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
   * When the data was erased. A state that began while the disk could not be read has the time at which it began
   * instead, and no generation. It has nothing from before that time, so an earlier erasure does not concern it.
   */
  time?: number | undefined;
}

/** What a context says of itself when it joins. It names no generation unless it has state from an earlier hub. */
export type Claim = Pick<Stamp, 'version'> & Partial<Stamp>;

export const FIRST_STAMP: Stamp = { version: 1, generation: '' };

/** The broadcast name on which a hub announces a new generation, so that pages which have left the app hear of it. */
export const ERASURES = 'erasures';

/** Why a context with that claim cannot work on data with that stamp, if it cannot. */
export function refusalOf({ version, generation, time = 0 }: Claim, data: Stamp): BusinessError | undefined {
  const isUpToDate =
    generation === undefined || (generation ? generation === data.generation : time > (data.time as number));
  // With no generation, the database may have been deleted since the context's was made. That is not an erasure.
  if (data.generation && !isUpToDate) return erased();
  if (version === data.version) return undefined;
  return new BusinessError(
    version < data.version ? ErrorCode.Outdated : ErrorCode.MigrationFailed,
    `The app's data is of version ${data.version}, and this page runs version ${version}, ` +
      'so it can neither share nor save changes. Reload the page.',
  );
}

export function erased(): BusinessError {
  return new BusinessError(ErrorCode.Erased, "The app's data has been erased. Call startApp again.");
}
