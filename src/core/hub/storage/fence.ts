import { ignore } from '../../base/waiting.ts';
import type { Stamp } from '../../protocol/stamp.ts';
import type { Leadership } from './leadership.ts';
import {
  type Disk,
  type DiskWrite,
  encodeHead,
  FORMAT_KEY,
  FORMAT_VERSION,
  HEAD_KEY,
  isQuotaError,
  isReadable,
  isTimeout,
  OWNER_KEY,
  type Rows,
  STAMP_KEY,
} from './stored-format.ts';

/**
 * Keeps a preempted hub from writing to the disk. A hub can lose the leader lock without knowing, such as while it is
 * frozen. So each hub first stores its epoch as the disk's owner, and each write checks, inside its own database
 * transaction, that the owner has not changed.
 */
export class Fence {
  readonly disk: Disk;
  readonly #epoch: Leadership;
  /** The owner that the disk should name. It is still the previous hub if the disk was too full to store the claim. */
  #owner: unknown;

  constructor(disk: Disk, epoch: Leadership) {
    this.disk = disk;
    this.#epoch = epoch;
  }

  /** Claims the disk before reading it, so that the previous hub cannot write anything that the read has missed. */
  async claimAndRead(): Promise<Map<unknown, unknown>> {
    const claim: DiskWrite = {
      puts: [[OWNER_KEY, this.#epoch.name]],
      deletes: [],
      isDurable: false,
      isAllowed: isReadable,
    };
    const isClaimed = await this.disk.write(claim).catch((error) => isTimeout(error) && Promise.reject(error));
    const stored = new Map(await this.disk.readAll());
    this.#owner = isClaimed ? this.#epoch.name : stored.get(OWNER_KEY);
    return stored;
  }

  /**
   * Names a database that has never been saved to, so that a later hub can tell it from one that has been emptied.
   * Resolves with undefined if the name could not be written.
   */
  async nameBlankDatabase(): Promise<string | undefined> {
    const head = encodeHead({ sequence: 0, lastMutationIds: [], leftOut: [], blank: this.#epoch.name });
    const isAllowed = (_: unknown, owner: unknown): boolean => owner === this.#epoch.name;
    const write: DiskWrite = { puts: [[HEAD_KEY, head]], deletes: [], isDurable: false, isAllowed };
    return (await this.disk.write(write).catch(ignore)) ? this.#epoch.name : undefined;
  }

  /** Resolves with false, having written nothing, if the database turns out to have been emptied. */
  write(rows: Rows): Promise<boolean> {
    return this.#write({ ...rows, puts: [...rows.puts, [FORMAT_KEY, FORMAT_VERSION], [OWNER_KEY, this.#epoch.name]] });
  }

  /** Deletes every row, and leaves only the stamp. */
  async erase(stamp: Stamp): Promise<void> {
    const rows: Rows = { clears: true, puts: [[STAMP_KEY, stamp]], deletes: [] };
    // A full disk may refuse any transaction that adds a row, so it is cleared first. An emptied one takes two tries.
    const onFailure = (error: unknown): Promise<unknown> =>
      isQuotaError(error) ? this.#write({ ...rows, puts: [] }).then(() => this.write(rows)) : Promise.reject(error);
    if (!(await this.write(rows).catch(onFailure))) await this.write(rows);
  }

  async #write(rows: Rows): Promise<boolean> {
    let isEmptied = false;
    const isWritten = await this.disk.write({
      ...rows,
      isDurable: true,
      isAllowed: (format, owner) => {
        isEmptied = owner === undefined && isReadable(format);
        return isReadable(format) && (owner === this.#epoch.name || owner === this.#owner);
      },
    });
    if (!isWritten && !isEmptied) {
      this.#epoch.end();
      throw new Error('Another hub has taken over');
    }
    this.#owner = isWritten ? this.#epoch.name : undefined;
    return isWritten;
  }
}
