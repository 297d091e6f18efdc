/** How the graph names the keys of PersistenceV2, and the operations on those of both V2 stores. */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import { ABSENT } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { parsePropName } from './key-operations.ts';
import { mergeDefault } from './merge-default.ts';
import { type Node, Table } from './nodes.ts';
import type { IdScope } from './operations.ts';
import { markUnwritten, noteWrite } from './unwritten.ts';
import type { Wire } from './wire.ts';

/** Where `connect` keeps its keys, then the five areas of `globalConnect`. */
export const AREAS = ['module', 'el1', 'el2', 'el3', 'el4', 'el5'] as const;
export type Area = (typeof AREAS)[number];

/** The entry of a record's table that holds the app's object. The others are notes on it. */
export const RECORD_VALUE = 'value';
/** How the names of the two kinds of note begin. */
export const SHAPE_NOTE = 'shape ';
export const QUARANTINE_NOTE = 'aside ';

/** The name is looked at first, which spares nearly every write the search. */
export function isRecordNote(graph: Graph, node: Node, key: Wire): boolean {
  if (typeof key !== 'string' || !(key.startsWith(SHAPE_NOTE) || key.startsWith(QUARANTINE_NOTE))) return false;
  return findRecordName(graph, node) !== undefined;
}

/** Undefined unless the node is a record's table. */
export function findRecordName(graph: Graph, node: Node): Wire | undefined {
  for (const [name, record] of graph.records.entries) if (graph.nodeOf(record) === node) return name;
  return undefined;
}

/** Names a key of an area, in the graph and on disk alike. */
export function recordName(area: Area, key: string): string {
  return `v2:${area}:${key}`;
}

/** Undefined for what is not the name of a record. */
export function parseRecordName(name: unknown): { area: Area; key: string } | undefined {
  if (typeof name !== 'string') return undefined;
  const area = AREAS.find((each) => name.startsWith(recordName(each, '')));
  return area && { area, key: name.slice(recordName(area, '').length) };
}

export interface KeyConnection {
  area: Area;
  typeName: string;
}

export function encodeConnection({ area, typeName }: KeyConnection): string {
  return `${area} ${typeName}`;
}

export function decodeConnection(wire: string): KeyConnection {
  const space = wire.indexOf(' ');
  return { area: wire.slice(0, space) as Area, typeName: wire.slice(space + 1) };
}

export function fill(graph: Graph, id: Id, key: string, value: Wire, idScope: IdScope, mismatches: Wire[]): void {
  const table = graph.nodeOf(id);
  if (!(table instanceof Table)) return;
  const existing = table.get(key);
  if (
    existing === ABSENT ||
    mismatches.some((mismatch) => Object.is(graph.resolve(mismatch), graph.resolve(existing)))
  ) {
    noteWrite(graph, table.id);
    graph.put(table, key, value);
    markUnwritten(graph, { table, key }, idScope);
  } else {
    mergeDefault(graph, { table, key }, idScope, value, existing);
  }
}

/** Erases a key that its author did not know to be connected: from the module's store, or else from every area. */
export function erase(graph: Graph, key: string): void {
  const isStored = (name: string): boolean => graph.records.has(name) || graph.damaged.has(name);
  const [inModule, ...inAreas] = AREAS.map((area) => recordName(area, key));
  for (const name of isStored(inModule) ? [inModule] : inAreas.filter(isStored)) {
    graph.put(graph.records, name, ABSENT);
    graph.put(graph.damaged, name, ABSENT);
  }
}

/** The key as the app knows it, quoted. */
export function quoteKey(name: string): string {
  return JSON.stringify(parsePropName(name) ?? parseRecordName(name)?.key);
}

export function damagedRecordError(name: string): BusinessError {
  const key = quoteKey(name);
  const remedy =
    parsePropName(name) === undefined
      ? `PersistenceV2.remove(${key}) and then connect again`
      : `PersistentStorage.deleteProp(${key}) and then persistProp again`;
  return new BusinessError(
    ErrorCode.DamagedRecord,
    `The saved value of ${key} cannot be read. It is kept as it is, so that key is not being saved. ` +
      `To give it up, call ${remedy}.`,
  );
}
