/** The layout of an app's data on disk, as docs/storage-format.md describes it. Every later release must read it. */

import { holdsValue } from '../../base/kinds.ts';
import { isRecordName, parseRecordName, RECORD_VALUE } from '../../graph/record-names.ts';
import type { Segment } from '../../graph/segments.ts';
import type { Standalone } from '../../graph/traverse.ts';
import { isId, sizeOf } from '../../graph/wire.ts';
import type { Sequence } from '../../protocol/messages.ts';
import { isAhead, type LastMutationId, LastMutationIds, persistedPart } from '../../protocol/mutation-ids.ts';
import { isDefinition, isListOf, isMutationId, isStartingPoint, isWire } from '../../protocol/well-formed.ts';

export const FORMAT_VERSION = 2;
export const FORMAT_KEY = 'format';
/** Holds the epoch of the one hub that may write. */
export const OWNER_KEY = 'owner';
export const HEAD_KEY = 'head';
/** Holds the data's `Stamp`. It is missing until the data has been erased or migrated. */
export const STAMP_KEY = 'stamp';

/** One persisted key: its value, the objects under that value, and the sequence number at which it was written. */
export type StoredRecord = [...Standalone, writtenAt: Sequence];

/** Describes the last write to the disk, and is stored as part of that write. */
export interface Head {
  sequence: Sequence;
  /** The writes that the records include. A whole id here vouches only for the writes' effect on persisted data. */
  lastMutationIds: LastMutationId[];
  /** The records that the disk had no room for. */
  leftOut: string[];
  /** The name of a database that has never been saved to. */
  blank?: string;
}

export type Row = [key: string, value: unknown];

/** What one database transaction changes. The deletes come first. */
export interface Rows {
  puts: Row[];
  deletes: string[];
  /** Whether to delete every row. */
  clears?: boolean;
  /** Whether each row is to be copied in a task of its own. That takes longer, but lets the hub work in between. */
  isGradual?: boolean;
}

export interface DiskWrite extends Rows {
  /** Whether it has to survive a power cut. */
  isDurable: boolean;
  /** The fencing check. It runs inside the database transaction, on the values that the format and owner keys have. */
  isAllowed(format: unknown, owner: unknown): boolean;
}

/**
 * A key-value database. In a browser it is `IndexedDbDisk`, in src/workers. No call hangs: one that takes too long
 * rejects with an error named TimeoutError.
 */
export interface Disk {
  /** A value that cannot be read comes as undefined. */
  readAll(): Promise<[key: unknown, value: unknown][]>;
  /** Makes all of the changes or none. Resolves with whether they were allowed. */
  write(write: DiskWrite): Promise<boolean>;
  /** Calls `listener` when the connection ends, as it does when the database is deleted or evicted. */
  onDropped(listener: () => void): void;
  close(): void;
}

/** Every row of format 1 is valid in format 2. A database that names no format is in format 1, or is blank. */
export function isReadable(format: unknown): boolean {
  return (format ?? 1) === 1 || format === FORMAT_VERSION;
}

export function isQuotaError(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'QuotaExceededError';
}

export function isTimeout(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'TimeoutError';
}

export interface ParsedRecord {
  data: Standalone;
  /** The objects of a large record that are not in `data`. */
  segments?: Segment[];
  writtenAt: Sequence;
}

/** Roughly how many bytes the objects in `data` take. */
export function bytesOfRecord({ data: [, ...objects] }: ParsedRecord): number {
  return objects.reduce((sum, definition) => sum + 32 + sizeOf(definition[3]), 0);
}

/** Undefined unless the record is whole: well formed, and referring to nothing outside itself. */
export function parseRecord(name: string, record: unknown): ParsedRecord | undefined {
  if (!isListOf(record, () => true) || !record.length) return undefined;
  const last = record.length > 1 ? record.at(-1) : undefined;
  const [value, ...objects] = typeof last === 'number' ? record.slice(0, -1) : record;
  if (!isWire(value) || !objects.every(isDefinition)) return undefined;
  const ids = new Set<unknown>(objects.map(([id]) => id));
  const isKnown = (wire: unknown): boolean => !isId(wire) || ids.has(wire);
  const isWhole =
    ids.size === objects.length &&
    isKnown(value) &&
    objects.every(([, kind, , contents]) => contents.every((item, index) => !holdsValue(kind, index) || isKnown(item)));
  const data: Standalone = [value, ...objects];
  if (!isWhole || (parseRecordName(name) && !isV2Record(data))) return undefined;
  return { data, writtenAt: isStartingPoint(last) ? last : 0 };
}

/** A partial last mutation id is stored as two entries: its `upTo` numbers, then its higher ones marked with `true`. */
export function encodeHead({ sequence, lastMutationIds, leftOut, blank }: Head): unknown[] {
  const stored = lastMutationIds.flatMap((lastMutationId) => {
    const whole = persistedPart(lastMutationId);
    return isAhead(lastMutationId, whole) ? [whole, [...lastMutationId.slice(0, 3), true]] : [whole];
  });
  return blank === undefined ? [sequence, stored, leftOut] : [sequence, stored, leftOut, blank];
}

/** A missing or damaged head reads as an empty one, since the records can be used without it. */
export function parseHead(head: unknown): Head {
  const [sequence, stored, leftOut, blank] = Array.isArray(head) ? head : [];
  const isStoredMutationId = (each: unknown): boolean => Array.isArray(each) && isMutationId(each.slice(0, 3));
  if (!isStartingPoint(sequence) || !isListOf(stored, isStoredMutationId))
    return { sequence: 0, lastMutationIds: [], leftOut: [] };
  const lastMutationIds = new LastMutationIds();
  for (const [context, batch, transaction, isPartial] of stored as [string, number, number, unknown?][]) {
    const lastMutationId: LastMutationId = [context, batch, transaction];
    lastMutationIds.note(
      isPartial ? (lastMutationIds.raisedTo(lastMutationId) ?? lastMutationIds.of(context)) : lastMutationId,
    );
  }
  return {
    sequence,
    lastMutationIds: lastMutationIds.list(),
    leftOut: isListOf(leftOut, isRecordName) ? (leftOut as string[]) : [],
    blank: typeof blank === 'string' ? blank : undefined,
  };
}

/** The value of a PersistenceV2 record is a table, which holds the app's object and notes on it. */
function isV2Record([value, ...objects]: Standalone): boolean {
  return objects.some(
    ([id, kind, , contents]) =>
      id === value && kind === 'object' && contents.some((item, index) => index % 2 === 0 && item === RECORD_VALUE),
  );
}
