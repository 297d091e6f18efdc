/** Reads one record, whether it is a single row or a manifest with its parts and its log. */

import type { Id } from '../../../base/kinds.ts';
import type { Graph } from '../../../graph/graph.ts';
import { exactDefinitionOf, Table } from '../../../graph/nodes.ts';
import { parseRecordName, RECORD_VALUE } from '../../../graph/record-names.ts';
import { isSegment } from '../../../graph/segments.ts';
import { reachableFrom } from '../../../graph/traverse.ts';
import { type Definition, isId, type Wire } from '../../../graph/wire.ts';
import type { Sequence } from '../../../protocol/origin.ts';
import { isCount, isListOf, isStartingPoint } from '../../../protocol/well-formed.ts';
import { bytesOfRecord, type ParsedRecord, parseRecord } from '../stored-format.ts';
import { graphOf, type Item, isBareDefinition, isPacked } from './contents.ts';
import { checksumOfParts, LARGE_RECORD_BYTES, LargeRecord, type Manifest, rowKey } from './large-record.ts';
import { isLogEntry, type LogEntry, replay } from './log.ts';
import { atOnce } from './work.ts';

export interface ReadRecord {
  parsed: ParsedRecord;
  /** Set if the record is large. `graph` has its objects as this record stores them. */
  large?: { record: LargeRecord; graph: Graph };
}

/** Undefined if the record is damaged. `stored` is its own row. */
export function readRecord(name: string, stored: unknown, rows: Map<unknown, unknown>): ReadRecord | undefined {
  try {
    return Array.isArray(stored) ? readSingleRow(name, stored) : readManifest(name, Object(stored), rows);
  } catch {
    return undefined;
  }
}

function readSingleRow(name: string, stored: unknown[]): ReadRecord | undefined {
  const parsed = parseRecord(name, stored);
  if (!parsed) return undefined;
  if (bytesOfRecord(parsed) < LARGE_RECORD_BYTES) return { parsed };
  const [value, ...objects] = parsed.data;
  const read = readLarge(
    name,
    atOnce(graphOf(objects.map((definition) => definition.slice(0, 5) as Definition))),
    value,
    parsed.writtenAt,
  );
  read.large.record.foundInSingleRow();
  return read;
}

function readManifest(name: string, manifest: Manifest, rows: Map<unknown, unknown>): ReadRecord | undefined {
  const { value, writtenAt } = manifest;
  const rowsOf = (kind: 'part' | 'log', count: unknown, check: (item: unknown) => boolean): unknown[][] => {
    if (!isCount(count) || count > rows.size) throw new Error('The manifest is malformed.');
    const found = Array.from({ length: count }, (_, index) => rows.get(rowKey(kind, index, name)));
    // A row beyond the count means that the count is wrong, and that the newest changes would be passed over.
    const isWhole = found.every((row) => isListOf(row, check)) && !rows.has(rowKey(kind, count, name));
    if (!isWhole) throw new Error('A row is missing or malformed.');
    return found as unknown[][];
  };
  const isItem = (item: unknown): boolean => (isPacked(item as Item) ? isSegment(item) : isBareDefinition(item));
  const parts = rowsOf('part', manifest.parts, isItem) as Item[][];
  const logs = rowsOf('log', manifest.logs, isLogEntry) as LogEntry[][];
  if (!isId(value) || manifest.checksum !== checksumOfParts(parts)) return undefined;

  const graph = atOnce(graphOf(parts.flat()));
  const hasRelinked = atOnce(replay(graph, logs.flat()));
  if (hasRelinked || value !== manifest.baseValue) dropGarbage(graph, value);
  const table = parseRecordName(name) && graph.nodes.get(value);
  if (table && !(table instanceof Table && table.kind === 'object' && table.has(RECORD_VALUE))) return undefined;
  const read = readLarge(name, graph, value, isStartingPoint(writtenAt) ? writtenAt : 0);
  read.large.record.foundInParts(isId(manifest.baseValue) ? manifest.baseValue : undefined, parts, logs);
  return read;
}

/** An object that has left this record is no longer logged in it. That stale copy must not hide another record's. */
function dropGarbage(graph: Graph, value: Id): void {
  const live = reachableFrom(graph, [value, ...Array.from(graph.roots, ({ id }) => id)]);
  graph.collect(graph.nodes.ids().filter((id) => !live.has(id)));
}

/** Throws if an unpacked node refers to one that is missing. The checksums vouch for the packed ones. */
function readLarge(name: string, graph: Graph, value: Wire, writtenAt: Sequence): Required<ReadRecord> {
  const { nodes } = graph;
  const checkReference = (id: Id): void => {
    if (!nodes.has(id) || graph.isRoot(nodes.unpacked.get(id))) throw new Error(`There is no object ${id}.`);
  };
  checkReference(value as Id);
  for (const node of nodes.unpacked.values()) node.forEachReference(checkReference);
  nodes.pack();
  const segments = [...nodes.packed.values()];
  const definitions = [...nodes.unpacked.values()].filter((node) => !graph.isRoot(node)).map(exactDefinitionOf);
  const record = new LargeRecord(name, value, writtenAt, { items: [...segments, ...definitions], ids: new Set() });
  return { parsed: { data: [value, ...definitions], segments, writtenAt }, large: { record, graph } };
}
