import type { Id } from '../../../base/kinds.ts';
import type { Graph } from '../../../graph/graph.ts';
import { checksumOf } from '../../../graph/segments.ts';
import { definitionsOf, reachableFrom } from '../../../graph/traverse.ts';
import { isId, sizeOf, type Wire } from '../../../graph/wire.ts';
import type { Sequence } from '../../../protocol/origin.ts';
import type { RecordChange, Taken } from '../large-storage.ts';
import type { Row } from '../stored-format.ts';
import { type Contents, contentsUnder, graphOf, type Item, isPacked } from './contents.ts';
import { Departures } from './departures.ts';
import { type LogEntry, replay } from './log.ts';
import { runsOf, type Work } from './work.ts';

/** A record with fewer bytes than this is written whole, in one row. */
export const LARGE_RECORD_BYTES = 64_000;
/** A row is copied in one task, so this bounds how long a write keeps the hub from its other work. */
const PART_BYTES = 2_000_000;
/** What a row of the log counts for beyond its size, since each row slows the next start. */
const ROW_BYTES = 4000;

/** What a large record's own row holds. The rows that it counts hold its objects. */
export interface Manifest {
  value: Wire;
  /** What the value was when the base was written. */
  baseValue: Wire;
  writtenAt: Sequence;
  parts: number;
  logs: number;
  /** Of the items in the parts. It shows that none is missing, without a search of all references. */
  checksum: number;
}

/** A change to a large record, and what to call once it is on disk. */
export interface LargeChange {
  change: RecordChange;
  appends: boolean;
  onWritten(): void;
}

export function checksumOfParts(parts: Item[][]): number {
  return checksumOf(
    parts
      .flat()
      .map((item) => item[isPacked(item) ? 2 : 0])
      .join(' '),
    new ArrayBuffer(0),
  );
}

export function rowKey(kind: 'part' | 'log' | 'bytes', index: number, name: string): string {
  return `${kind}:${index}:${name}`;
}

/**
 * One large record: a base, the log that has been appended to it, and the changes that are not on disk yet. A save costs
 * those changes alone. When the waste has reached half of the base, the record is due to be compacted into a new one.
 */
export class LargeRecord {
  /** The objects whose every change is logged. Any other has to be defined when the record comes to refer to it. */
  readonly ids: Set<Id>;
  /** In what form the disk is known to have the base and the log. A record of format 1 is a single row. */
  onDisk: 'parts' | 'single row' | undefined;
  /** Set from when the disk had no room for a save until it has taken one. */
  isRefused = false;
  /** Whether something has been removed or shortened since a new base was last tried. */
  hasShrunk = false;
  readonly #departures: Departures;
  readonly #name: string;
  #value: Wire;
  #baseValue: Wire;
  #writtenAt: Sequence;
  #parts: Item[][] = [];
  #baseBytes = 0;
  #checksum = 0;
  #logs: LogEntry[][] = [];
  /** Roughly how many bytes of the base and the log a compaction would save. */
  #waste = 0;
  /** Undefined once so much has changed that a new base is cheaper. */
  #unsaved: LogEntry[] | undefined = [];
  #unsavedBytes = 0;
  /** What the unsaved entries will turn into waste. */
  #unsavedWaste = 0;
  /** The objects that unsaved entries refer to. */
  readonly #attached: Id[] = [];

  constructor(name: string, value: Wire, writtenAt: Sequence, { items, ids }: Contents) {
    this.ids = ids;
    this.#departures = new Departures(value);
    this.#name = name;
    this.#value = value;
    this.#writtenAt = writtenAt;
    this.#setBase(runsOf(items, PART_BYTES));
  }

  get isDue(): boolean {
    return this.onDisk !== undefined && this.#waste > this.#baseBytes / 2;
  }

  /** For a record that has been read: the rows that it has on disk, which may be far more than its contents. */
  foundInParts(baseValue: Wire, parts: Item[][], logs: LogEntry[][]): void {
    const liveBytes = this.#baseBytes;
    this.onDisk = 'parts';
    this.#setBase(parts);
    this.#baseValue = baseValue;
    this.#logs = logs;
    this.#waste = sizeOf(logs) + ROW_BYTES * logs.length + Math.max(0, this.#baseBytes - liveBytes);
  }

  /** Compacting such a record is how it gets a base that can be appended to. */
  foundInSingleRow(): void {
    this.onDisk = 'single row';
    this.#waste = Number.POSITIVE_INFINITY;
  }

  /** Logs a change to one of `ids`, which replaces the values `removed` with those `attached`. */
  note(entry: LogEntry, removed: readonly unknown[], attached: readonly Wire[]): void {
    const replacedBytes = sizeOf(removed);
    this.hasShrunk ||= replacedBytes > sizeOf(attached) || removed.some(isId);
    if (!this.#unsaved) return;
    this.#departures.relinked(entry[1], removed, attached);
    this.#unsaved.push(entry);
    this.#unsavedBytes += sizeOf(entry);
    this.#unsavedWaste += replacedBytes;
    for (const wire of attached) if (isId(wire)) this.#attached.push(wire);
    // This also bounds what piles up while the disk is full, or while PersistenceV2 has no reason to save.
    if (this.#unsavedBytes > this.#baseBytes / 2) this.#unsaved = undefined;
  }

  /** The next save defines the object anew. */
  redefine(id: Id): void {
    this.ids.delete(id);
    this.#attached.push(id);
  }

  /** Call before `id` changes. Gives the objects that turn out to have left the record. */
  departedBy(graph: Graph, id: Id): Id[] {
    return this.#departures.find(graph, id, this.ids);
  }

  /** An object of that size has left the record, or has been collected. */
  drop(id: Id, bytes: number): void {
    this.#departures.forget(id);
    if (!this.ids.delete(id)) return;
    // While the change that removed it is unsaved, the disk still needs the object, so it is not waste yet.
    if (this.#unsaved?.length) this.#unsavedWaste += bytes;
    else this.#waste += bytes;
  }

  /** The change that writes a base, and no log. */
  whole(parts = this.#parts): LargeChange {
    const manifest: Manifest = {
      value: this.#value,
      baseValue: this.#value,
      writtenAt: this.#writtenAt,
      parts: parts.length,
      logs: 0,
      checksum: checksumOfParts(parts),
    };
    const rows = parts.map((part, index): Row => [rowKey('part', index, this.#name), part]);
    const onWritten = (): void => {
      this.onDisk = 'parts';
      this.#setBase(parts);
      this.#logs = [];
    };
    return { change: [this.#name, manifest, rows], appends: false, onWritten };
  }

  /** The change that appends what is unsaved. Undefined if the record has to be written whole, or had better be. */
  append(graph: Graph, value: Id, writtenAt: Sequence): (LargeChange & Taken) | undefined {
    const mayAppend = this.onDisk === 'parts' && this.#unsaved && this.#baseBytes >= LARGE_RECORD_BYTES;
    const added = mayAppend && this.#newObjects(graph, value);
    if (!added) return undefined;
    for (const definition of definitionsOf(graph, added)) {
      this.ids.add(definition[0]);
      this.note(['define', ...definition], [], []);
    }
    if (!this.#unsaved) return undefined;
    this.#departures.suspectUnlinked(graph, value);

    // More may be noted while the write is under way, and if it fails all of this stays unsaved.
    const [log, attached] = [[...this.#unsaved], this.#attached.length];
    const [bytes, waste] = [this.#unsavedBytes, this.#unsavedWaste];
    const onWritten = (): void => {
      [this.#value, this.#writtenAt] = [value, writtenAt];
      this.#logs.push(log);
      this.#unsaved?.splice(0, log.length);
      this.#attached.splice(0, attached);
      this.#unsavedBytes -= bytes;
      this.#unsavedWaste -= waste;
      this.#waste += ROW_BYTES + bytes + waste;
    };
    const manifest: Manifest = {
      value,
      baseValue: this.#baseValue,
      writtenAt,
      parts: this.#parts.length,
      logs: this.#logs.length + 1,
      checksum: this.#checksum,
    };
    const change: RecordChange = [this.#name, manifest, [[rowKey('log', this.#logs.length, this.#name), log]]];
    return { change, appends: true, onWritten, added, changed: log.map(([, id]) => id) };
  }

  /** The change that replaces base and log with an equal base. It is not made from the hub's graph, which moves on. */
  *compacted(): Work<LargeChange> {
    const graph = yield* graphOf(this.#parts.flat());
    yield* replay(graph, this.#logs.flat());
    const { items, ids } = yield* contentsUnder(graph, this.#value);
    const whole = this.whole(runsOf(items, PART_BYTES));
    // If the write fails, as on a full disk, it is tried again when as much waste has built up again.
    this.#waste = 0;
    const onWritten = (): void => {
      whole.onWritten();
      for (const id of this.ids) if (!ids.has(id)) this.ids.delete(id);
    };
    return { ...whole, onWritten };
  }

  #setBase(parts: Item[][]): void {
    this.#parts = parts;
    this.#baseValue = this.#value;
    this.#baseBytes = sizeOf(parts);
    this.#checksum = checksumOfParts(parts);
  }

  /** The objects that the log has to define. Undefined if it cannot, or if they would be most of the record. */
  #newObjects(graph: Graph, value: Id): Set<Id> | undefined {
    let keepsOld = value === this.#value;
    const isNew = (id: Id): boolean => {
      keepsOld ||= this.ids.has(id);
      return !this.ids.has(id);
    };
    const added = reachableFrom(graph, [value], isNew);
    // An app may clear a key to be rid of its data. If no old object is kept, a new base deletes them all at once.
    if (!keepsOld) return undefined;
    for (const id of reachableFrom(graph, this.#attached, isNew)) added.add(id);
    // Objects on disk may refer to an id that has become an alias, and only a new base resolves that.
    const hasAlias = [...added].some((id) => graph.aliases.has(id));
    return hasAlias || added.size > this.ids.size + 100 ? undefined : added;
  }
}
