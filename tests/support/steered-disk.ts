import { SimulatedDisk } from '../../src/testing/browser/disk.ts';
import { bytesOf } from './large-data.ts';

const isOfApp = (key) => !['format', 'owner', 'head', 'stamp'].includes(key);

/** The test kit's disk, with failures that last until the test ends them. */
export class SteeredDisk extends SimulatedDisk {
  /** The keys of the app's that each write held, if it succeeded. */
  readonly writes: string[][] = [];
  readError: Error | undefined;
  writeError: Error | undefined;
  /** A write that holds one of these keys fails, as it would if that value were too large. */
  readonly tooLarge = new Set<string>();

  /** A write fails if its rows have more bytes than this. */
  room = Number.POSITIVE_INFINITY;

  /** A write fails if the whole database would then have more bytes than this. */
  quota = Number.POSITIVE_INFINITY;

  /** The app's own keys, sorted. */
  keys() {
    return [...this.records.keys()].filter(isOfApp).sort();
  }

  override readAll() {
    return this.readError ? Promise.reject(this.readError) : super.readAll();
  }

  protected override commit(write) {
    const keys = [...write.deletes, ...write.puts.map(([key]) => key)].filter(isOfApp);
    if (this.readError || this.writeError) throw this.readError ?? this.writeError;
    if (!this.#hasRoomFor(write)) throw new DOMException('The disk is full', 'QuotaExceededError');
    if (keys.some((key) => this.tooLarge.has(key))) throw new Error('no room');
    const isWritten = super.commit(write);
    if (isWritten && keys.length) this.writes.push(keys);
    return isWritten;
  }

  /** The next write takes effect, but its caller hears that it has timed out. */
  timeOutOnce() {
    this.commit = (write) => {
      if (!write.isDurable) return SteeredDisk.prototype.commit.call(this, write);
      Reflect.deleteProperty(this, 'commit');
      this.commit(write);
      throw new DOMException('too slow', 'TimeoutError');
    };
  }

  #hasRoomFor({ puts, deletes, clears }) {
    if (Math.min(this.room, this.quota) === Number.POSITIVE_INFINITY) return true;
    const after = new Map([...[...this.records].filter(([key]) => !clears && !deletes.includes(key)), ...puts]);
    return bytesOf(puts) <= this.room && bytesOf(after) <= this.quota;
  }

  /** As when the database is deleted. */
  empty() {
    this.records.clear();
    this.onDropped?.();
  }

  /** A disk with what this one has committed, as after a power cut. */
  copy() {
    const disk = new SteeredDisk();
    for (const [key, value] of this.records) disk.records.set(key, value);
    return disk;
  }
}
