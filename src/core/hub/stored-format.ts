/** How an app's data lies on disk. docs/storage-format.md describes it; every later release must still read it. */

import type { Graph } from '../model/graph.ts';
import { parseRecordName, RECORD_VALUE } from '../model/v2-keys.ts';
import type { Absent } from '../values/identity.ts';
import { type Definition, holdsValue, isId, type Kind, type Wire } from '../values/wire.ts';

export const FORMAT_VERSION = 1;
export const FORMAT_KEY = 'format';
const PROP_PREFIX = 'prop:';

/** One persisted key: its value, then every object under that. */
export type StoredRecord = [value: Wire, ...objects: Definition[]];

export interface Disk {
  readAll(): Promise<[key: unknown, value: unknown][]>;
  /** Makes all of the changes or none, and resolves only when they would survive a power cut. */
  write(puts: [key: string, value: unknown][], deletes: string[]): Promise<void>;
  /** Calls `listener` when the database is, or may have been, deleted or evicted. */
  onEmptied(listener: () => void): void;
  close(): void;
}

export function diskKeyOf(key: string): string {
  return PROP_PREFIX + key;
}

/** Undefined unless the record is one of PersistentStorage. */
export function appKeyOf(diskKey: unknown): string | undefined {
  return typeof diskKey === 'string' && diskKey.startsWith(PROP_PREFIX) ? diskKey.slice(PROP_PREFIX.length) : undefined;
}

/** What the record under `diskKey` should hold now. */
export function valueToSave(graph: Graph, diskKey: string): Wire | Absent {
  const key = appKeyOf(diskKey);
  if (key === undefined) return graph.records.get(diskKey);
  return (graph.persisted.has(key) ? graph.app : graph.saved).get(key);
}

/** The key as the app knows it, quoted. */
export function quoteKey(diskKey: string): string {
  return JSON.stringify(appKeyOf(diskKey) ?? parseRecordName(diskKey)?.key);
}

const KINDS: readonly Kind[] = ['object', 'error', 'array', 'map', 'set', 'date', 'opaque', 'function'];

/** Whether a record is whole: well formed, and referring to nothing outside itself. */
export function isRecord(record: unknown): record is StoredRecord {
  if (!Array.isArray(record) || record.length === 0) return false;
  const [value, ...objects] = record;
  if (!objects.every(isDefinition)) return false;
  const ids = new Set(objects.map(([id]) => id));
  const isValue = (wire: unknown): boolean => (isId(wire) ? ids.has(wire) : typeof wire !== 'object' || wire === null);
  const hasWholeContents = ([, kind, , contents]: Definition): boolean =>
    contents.every((item, index) => (holdsValue(kind, index) ? isValue(item) : index % 2 || typeof item === 'string'));
  return ids.size === objects.length && isValue(value) && objects.every(hasWholeContents);
}

/** The value of a PersistenceV2 record is a table, which holds the app's object and notes on it. */
export function isV2Record([value, ...objects]: StoredRecord): boolean {
  return objects.some(
    ([id, kind, , contents]) =>
      id === value && kind === 'object' && contents.some((item, index) => index % 2 === 0 && item === RECORD_VALUE),
  );
}

function isDefinition(definition: unknown): definition is Definition {
  if (!Array.isArray(definition)) return false;
  const [id, kind, className, contents, slots] = definition;
  if (!isId(id) || !KINDS.includes(kind) || typeof className !== 'string') return false;
  if (!Array.isArray(contents)) return false;
  switch (kind) {
    case 'array':
      return Array.isArray(slots)
        ? slots.every(Number.isSafeInteger) &&
            new Set(slots).size === contents.length &&
            slots.length === contents.length
        : Number.isSafeInteger(slots);
    case 'date':
      return contents.length === 2 && contents[0] === 'time' && typeof contents[1] === 'number';
    case 'opaque':
      return (
        contents.length === 2 && contents[0] === 'value' && typeof contents[1] === 'object' && contents[1] !== null
      );
    default:
      return contents.length % 2 === 0;
  }
}
