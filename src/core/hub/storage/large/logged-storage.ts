import { BusinessError, ErrorCode, someOf } from '../../../base/errors.ts';
import { ABSENT, type Absent } from '../../../base/identity.ts';
import { hasValueKeys, type Id } from '../../../base/kinds.ts';
import type { Clock } from '../../../base/platform.ts';
import type { Graph } from '../../../graph/graph.ts';
import { exactDefinitionOf, type List, type Table } from '../../../graph/nodes.ts';
import { isRecordName, quoteKey } from '../../../graph/record-names.ts';
import { definitionsOf, isSameNode, reachableFrom } from '../../../graph/traverse.ts';
import { isId, sizeOf, type Wire } from '../../../graph/wire.ts';
import type { Sequence } from '../../../protocol/origin.ts';
import type { LargeStorage, RecordChange, RecordIndex, RowWrite, Taken } from '../large-storage.ts';
import { isQuotaError, isTimeout, type ParsedRecord, type Row } from '../stored-format.ts';
import { fillFromBlobRows, withBlobRow } from './blob-rows.ts';
import { Bundles } from './bundles.ts';
import { contentsUnder } from './contents.ts';
import { LARGE_RECORD_BYTES, type LargeChange, LargeRecord } from './large-record.ts';
import { type ReadRecord, readRecord } from './read-record.ts';
import { atOnce, inSlices } from './work.ts';

/** With more objects than this, a record counts as large without being measured. */
const LARGE_RECORD_OBJECTS = 2000;
const FURTHER_ROW = /^(?:part|log|bytes):\d+:/;

/** Keeps a `LargeRecord` for each large record, tells it of the changes to its objects, and lays records out in rows. */
export class LoggedStorage implements LargeStorage {
  problem: BusinessError | undefined;
  readonly #writesBlobs: boolean;
  #bundles = new Bundles();
  #graph!: Graph;
  #index!: RecordIndex;
  readonly #records = new Map<string, LargeRecord>();
  /** For a record that is being written whole, what it was before. That is appended to again if the disk is too full. */
  readonly #fallbacks = new Map<string, LargeRecord>();
  /** The large records as they were read, until `follow` has compared them with the hub's graph. */
  readonly #read = new Map<string, ReadRecord['large']>();
  readonly #due = new Set<LargeRecord>();
  /** The keys of each record's parts and log that are, or may be, on disk. Those of a damaged record are among them. */
  readonly #furtherRows = new Map<string, string[]>();
  readonly #largeChanges = new WeakMap<RecordChange, LargeChange>();

  /** `writesBlobs` says whether to use `withBlobRow`. Such rows are read in either case. */
  constructor(writesBlobs = false) {
    this.#writesBlobs = writesBlobs;
  }

  get isDue(): boolean {
    return this.#due.size > 0;
  }

  async read(rows: Map<unknown, unknown>): Promise<Map<string, ParsedRecord | undefined>> {
    await fillFromBlobRows(rows);
    const stored = this.#bundles.read(rows);
    for (const key of rows.keys()) {
      const name = typeof key === 'string' && FURTHER_ROW.test(key) && key.replace(FURTHER_ROW, '');
      if (!isRecordName(name)) continue;
      this.#noteRow(name, key as string);
      // Rows that have lost their manifest are a damaged record too.
      if (!stored.has(name)) stored.set(name, undefined);
    }
    if (this.#bundles.mended.length) this.problem = mendedError(this.#bundles.mended);
    const parsed = new Map<string, ParsedRecord | undefined>();
    for (const [name, row] of stored) {
      const read = readRecord(name, row, rows);
      if (read?.large) this.#read.set(name, read.large);
      parsed.set(name, read?.parsed);
    }
    return parsed;
  }

  follow(graph: Graph, records: Iterable<[string, ReadonlySet<Id> | undefined]>, index: RecordIndex): void {
    [this.#graph, this.#index] = [graph, index];
    for (const [name, ids = new Set<Id>()] of records) {
      this.#bundles.noteRecord(name);
      const { record, graph: stored } = this.#read.get(name) ?? {};
      if (!record || !stored) continue;
      // The hub's graph differs from the disk's copy after a takeover, or where another record had a newer copy.
      for (const id of ids) {
        if (isSameNode(graph, stored, id)) record.ids.add(id);
        else record.redefine(id);
      }
      this.#records.set(name, record);
      this.#checkDue(record);
    }
    this.#read.clear();
  }

  nodeChanging(id: Id): void {
    for (const name of this.#records.size ? this.#index.holdersOf(id) : []) {
      for (const departed of this.#records.get(name)?.departedBy(this.#graph, id) ?? []) {
        this.#drop(name, departed);
        this.#index.release(name, departed);
      }
    }
  }

  entryChanging({ id, kind }: Table, key: Wire, before: Wire | Absent, value: Wire | Absent): void {
    const isObjectKey = hasValueKeys(kind) && isId(key);
    for (const record of this.#loggersOf(id)) {
      const removed = before === ABSENT ? [] : [before];
      // The table may know the key by an alias, while the disk has the id that the alias leads to.
      if (isObjectKey && this.#graph.aliases.size) record.redefine(id);
      else if (value === ABSENT) record.note(['delete', id, key], [...removed, key], []);
      else record.note(['put', id, key, value], removed, isObjectKey ? [key, value] : [value]);
    }
  }

  itemsChanging(
    list: List,
    start: number,
    count: number,
    elementIds: readonly number[],
    values: readonly Wire[],
  ): void {
    for (const record of this.#loggersOf(list.id)) {
      const removed = list.values.slice(start, start + count);
      record.note(['splice', list.id, start, count, elementIds, values], removed, values);
    }
  }

  nodeReplaced(id: Id): void {
    for (const record of this.#loggersOf(id)) record.redefine(id);
  }

  collecting(ids: Id[]): void {
    for (const id of ids) for (const name of this.#index.holdersOf(id)) this.#drop(name, id);
  }

  take(name: string, value: Wire | Absent, sequence: Sequence): Taken | undefined {
    const graph = this.#graph;
    const id = isId(value) ? graph.resolve(value) : undefined;
    const old = this.#recordOnDisk(name);
    // On a full disk only a smaller base makes room, so that is tried whenever the app has removed something.
    const triesWhole = old?.isRefused && old.hasShrunk;
    const appended = id && !triesWhole && old?.append(graph, id, sequence);
    if (appended) return this.#remembered(appended);

    if (old) this.#due.delete(old);
    this.#records.delete(name);
    if (!id || !isLarge(graph, id)) return undefined;
    const record = new LargeRecord(name, id, sequence, atOnce(contentsUnder(graph, id)));
    this.#records.set(name, record);
    if (triesWhole) this.#fallbacks.set(name, old);
    if (old) old.hasShrunk = false;
    return this.#remembered({ ...record.whole(), added: record.ids, changed: record.ids });
  }

  rowsFor(changes: RecordChange[]): RowWrite {
    const { puts, deletes, ended } = this.#bundles.rowsFor(changes);
    const replaced = changes.filter((change) => !this.#largeChanges.get(change)?.appends);
    return {
      puts: [...changes.flatMap(([, , rows]) => rows ?? []), ...puts],
      deletes: [...replaced.flatMap(([name]) => this.#furtherRows.get(name) ?? []), ...deletes],
      ended: (error) => {
        ended?.(error);
        if (!error) for (const [name] of replaced) this.#furtherRows.delete(name);
        for (const change of changes) if (change[2]) this.#ended(change, error);
      },
    };
  }

  async compact(clock: Clock): Promise<RowWrite> {
    const [record] = this.#due;
    const { change } = this.#remembered(
      await inSlices(record.compacted(), clock).finally(() => this.#due.delete(record)),
    );
    return { ...this.rowsFor([change]), isGradual: true };
  }

  forgetDisk(): void {
    this.#bundles = new Bundles();
    this.#furtherRows.clear();
    this.#records.clear();
    this.#fallbacks.clear();
    this.#due.clear();
  }

  #remembered<T extends LargeChange>(large: T): T {
    const { change, appends } = large;
    if (this.#writesBlobs && !appends) change[2] = withBlobRow(change[0], change[2] as Row[]);
    this.#largeChanges.set(change, large);
    return large;
  }

  #ended(change: RecordChange, error: unknown): void {
    const [name, , rows = []] = change;
    const { appends, onWritten } = this.#largeChanges.get(change) as LargeChange;
    const record = this.#records.get(name) as LargeRecord;
    if (!error || isTimeout(error)) for (const [key] of rows) this.#noteRow(name, key);
    const isFull = isQuotaError(error);
    // A log must be appended to the very base that the disk has. That is unknown after a timeout, since the write may
    // yet succeed, and after a new base has failed for any reason but a lack of room.
    const isUnknown = isTimeout(error) || (error && !appends && !isFull);
    if (!error || isUnknown) this.#fallbacks.delete(name);
    if (!error) onWritten();
    if (isUnknown) record.onDisk = undefined;
    record.isRefused = isFull && (appends || record.isRefused);
    this.#checkDue(record);
  }

  /** Goes back to the fallback, if there still is one. It has followed only the objects that its successor holds. */
  #recordOnDisk(name: string): LargeRecord | undefined {
    const [record, fallback] = [this.#records.get(name), this.#fallbacks.get(name)];
    if (!record || !fallback) return record;
    for (const id of fallback.ids) if (!record.ids.has(id)) fallback.ids.delete(id);
    this.#fallbacks.delete(name);
    this.#records.set(name, fallback);
    return fallback;
  }

  #versionsOf(name: string): LargeRecord[] {
    return [this.#records.get(name), this.#fallbacks.get(name)].filter((record) => record !== undefined);
  }

  #loggersOf(id: Id): LargeRecord[] {
    const names = this.#records.size ? this.#index.holdersOf(id) : [];
    return names.flatMap((name) => this.#versionsOf(name)).filter(({ ids }) => ids.has(id));
  }

  #drop(name: string, id: Id): void {
    for (const record of this.#versionsOf(name)) record.drop(id, bytesOfNode(this.#graph, id));
    const record = this.#records.get(name);
    if (record) this.#checkDue(record);
  }

  #checkDue(record: LargeRecord): void {
    if (record.isDue) this.#due.add(record);
    else this.#due.delete(record);
  }

  #noteRow(name: string, key: string): void {
    if (!this.#furtherRows.get(name)?.push(key)) this.#furtherRows.set(name, [key]);
  }
}

function isLarge(graph: Graph, id: Id): boolean {
  const ids = reachableFrom(graph, [id]);
  return ids.size > LARGE_RECORD_OBJECTS || sizeOf(definitionsOf(graph, ids)) >= LARGE_RECORD_BYTES;
}

/** A packed node counts as an equal share of its segment. */
function bytesOfNode({ nodes }: Graph, id: Id): number {
  const segment = nodes.segmentOf(id);
  const node = segment ? undefined : nodes.get(id);
  return segment ? segment[3].byteLength / segment[1].length : sizeOf(node && exactDefinitionOf(node));
}

function mendedError(names: string[]): BusinessError {
  return new BusinessError(
    ErrorCode.DamagedRecord,
    `One of the two saved copies of ${someOf(names.map(quoteKey))} cannot be read, so the other was used. ` +
      'Nothing has been lost, and the next change to one of these keys saves both copies again.',
  );
}
