import type { Clock } from '../../base/platform.ts';
import type { LargeStorageLoader } from './large-storage.ts';

/** All that storage and ordering know of the election above them. `Epoch` implements it. */
export interface Leadership {
  /** The epoch's name, which is also its fencing token on disk. */
  readonly name: string;
  readonly clock: Clock;
  readonly loadLargeStorage: LargeStorageLoader;
  /** Call before working through that much data, so that the hub is not taken for frozen and preempted meanwhile. */
  expectWork(bytes: number): void;
  /** Gives up the lead. The contexts then start a new hub from their own copies of the state. */
  end(): void;
}
