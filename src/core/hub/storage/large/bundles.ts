/** A row costs IndexedDB far more than its bytes do, so many small records that are saved at once share rows. */

import { isRecordName, quoteKey } from '../../../graph/record-names.ts';
import { areIdentical } from '../../../graph/traverse.ts';
import { sizeOf } from '../../../graph/wire.ts';
import { isListOf, isStartingPoint } from '../../../protocol/well-formed.ts';
import type { RecordChange, RowWrite } from '../large-storage.ts';
import { isTimeout, parseRecord, type Row } from '../stored-format.ts';
import { isBareDefinition } from './contents.ts';
import { runsOf } from './work.ts';

/** A write with fewer small records than this gives each its own row. */
const MIN_RECORDS = 32;
const MAX_RECORD_BYTES = 4000;
/** A change to one record rewrites its bundle, which at this size costs little more than a row of its own. */
const BUNDLE_BYTES = 16_000;
/** Each bundle is stored twice, so that one damaged row costs no key its data. */
const COPIES = [0, 1];

/** The JSON of the names of a bundle's records. It is in the row's key, which can be read even if the row cannot. */
type BundleId = string;

const keyOf = (copy: number, id: BundleId): string => `bundle:${copy}:${id}`;

/** Knows which records are in which bundles, and which have a row of their own. */
export class Bundles {
  /** The records of which one copy is damaged. */
  readonly mended: string[] = [];
  /** What is on disk for each bundled record, which is written again with any other record of its bundle. */
  readonly #records = new Map<string, unknown>();
  /** There is more than one only after a write whose outcome was never learnt. */
  readonly #bundlesOf = new Map<string, BundleId[]>();
  readonly #names = new Map<BundleId, string[]>();
  readonly #ownRows = new Set<string>();
  /** The records of a write that timed out. Until they are written again, the disk may have either of two values. */
  readonly #unsettled = new Set<string>();

  /** Gives every record's contents, bundled or not. Of several copies, the newest that is whole counts. */
  read(rows: Map<unknown, unknown>): Map<string, unknown> {
    const records = new Map([...rows].filter((row): row is Row => isRecordName(row[0])));
    for (const name of records.keys()) this.#ownRows.add(name);
    for (const key of rows.keys()) {
      const id = String(key).slice(keyOf(0, '').length);
      const names = COPIES.some((copy) => key === keyOf(copy, id)) && !this.#names.has(id) && namesIn(id);
      if (!names) continue;
      this.#add(id, names);
      const copies = COPIES.map((copy) => rows.get(keyOf(copy, id)));
      for (const [index, name] of names.entries()) {
        const record = this.#recordIn(copies, names, index);
        if (records.has(name) && writtenAtOf(records.get(name)) >= writtenAtOf(record)) continue;
        records.set(name, record);
        this.#records.set(name, record);
      }
    }
    return records;
  }

  /** Call for each record on disk. */
  noteRecord(name: string): void {
    if (!this.#records.has(name)) this.#ownRows.add(name);
  }

  /** The rows for these records, without the further rows of the large ones. */
  rowsFor(changes: RecordChange[]): RowWrite {
    const isSmall = ([name, record]: RecordChange): boolean =>
      Array.isArray(record) && name.length + sizeOf(record) <= MAX_RECORD_BYTES;
    const small = changes.filter(isSmall);
    const joining = small.length < MIN_RECORDS ? small.filter(([name]) => this.#records.has(name)) : small;
    const bundled = new Map(joining.map(([name, record]) => [name, record]));
    const alone = changes.filter(([name]) => !bundled.has(name));

    const changed = new Set(changes.map(([name]) => name));
    const oldIds = new Set(changes.flatMap(([name]) => this.#bundlesOf.get(name) ?? []));
    for (const name of [...oldIds].flatMap((id) => this.#names.get(id) ?? [])) {
      if (changed.has(name)) continue;
      if (this.#unsettled.has(name)) throw new Error(`${quoteKey(name)} shares a row with it, and has to be saved too`);
      if (this.#records.has(name)) bundled.set(name, this.#records.get(name));
    }
    const bundles = runsOf([...bundled], BUNDLE_BYTES).map((run) => {
      const names = run.map(([name]) => name);
      return { id: JSON.stringify(names), names, row: run.map(([, record]) => record) };
    });

    const ended = (error?: unknown): void => {
      // A write that timed out may yet succeed. Its rows are then noted beside the old ones, so that both get replaced.
      if (error && !isTimeout(error)) return;
      if (!error) for (const id of oldIds) this.#remove(id);
      for (const { id, names } of bundles) this.#add(id, names);
      for (const name of changed) this.#unsettled[error ? 'add' : 'delete'](name);
      for (const [name, record] of error ? [] : bundled) {
        this.#records.set(name, record);
        this.#ownRows.delete(name);
      }
      for (const [name, record] of alone) {
        if (!error) this.#records.delete(name);
        if (record) this.#ownRows.add(name);
        else if (!error) this.#ownRows.delete(name);
      }
    };
    return {
      puts: [
        ...alone.flatMap(([name, record]): Row[] => (record ? [[name, record]] : [])),
        ...bundles.flatMap(({ id, row }) => COPIES.map((copy): Row => [keyOf(copy, id), row])),
      ],
      deletes: [
        ...alone.flatMap(([name, record]) =>
          record || (this.#records.has(name) && !this.#ownRows.has(name)) ? [] : name,
        ),
        ...[...bundled.keys()].filter((name) => this.#ownRows.has(name)),
        ...[...oldIds].flatMap((id) => COPIES.map((copy) => keyOf(copy, id))),
      ],
      ended,
    };
  }

  /**
   * One record of a bundle, from its two rows. If neither has it whole, or they disagree, the result is `{ damaged }` with
   * all that was found. That reads as a damaged record, and keeps both copies when the bundle is written again.
   */
  #recordIn(rows: unknown[], names: string[], index: number): unknown {
    const entries = rows.map((row) => (Array.isArray(row) && row.length === names.length ? row[index] : undefined));
    const [first, second] = entries.map((record) => {
      const data = parseRecord(names[index], record)?.data;
      return data?.slice(1).every(isBareDefinition) ? data : undefined;
    });
    if (!first !== !second) {
      this.mended.push(names[index]);
      return entries[first ? 0 : 1];
    }
    const isUsable = first && second ? areIdentical(first, second) : entries.every((entry) => entry?.damaged);
    return isUsable ? entries[0] : { damaged: entries.map((entry, copy) => entry ?? rows[copy]) };
  }

  #add(id: BundleId, names: string[]): void {
    if (this.#names.has(id)) return;
    this.#names.set(id, names);
    for (const name of names) this.#bundlesOf.set(name, [...(this.#bundlesOf.get(name) ?? []), id]);
  }

  #remove(id: BundleId): void {
    for (const name of this.#names.get(id) ?? []) {
      const others = this.#bundlesOf.get(name)?.filter((each) => each !== id);
      if (others?.length) this.#bundlesOf.set(name, others);
      else this.#bundlesOf.delete(name);
    }
    this.#names.delete(id);
  }
}

/** Undefined for a key that only looks like a bundle's. Such a row is left alone. */
function namesIn(id: BundleId): string[] | undefined {
  try {
    const names: unknown = JSON.parse(id);
    return isListOf(names, isRecordName) ? (names as string[]) : undefined;
  } catch {
    return undefined;
  }
}

function writtenAtOf(record: unknown): number {
  const writtenAt: unknown = Array.isArray(record) ? record.at(-1) : Object(record).writtenAt;
  return isStartingPoint(writtenAt) ? writtenAt : 0;
}
