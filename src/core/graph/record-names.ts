/** A record is what the disk holds for one persisted key. These are the names of records, and of their parts. */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import type { Graph } from './graph.ts';
import type { Node } from './nodes.ts';
import type { Wire } from './wire.ts';

const PROP_PREFIX = 'prop:';

/** The name on disk of a key of PersistentStorage. */
export function propName(key: string): string {
  return PROP_PREFIX + key;
}

/** Undefined for any other name. */
export function parsePropName(name: unknown): string | undefined {
  return typeof name === 'string' && name.startsWith(PROP_PREFIX) ? name.slice(PROP_PREFIX.length) : undefined;
}

/** Where `connect` keeps its keys, then the five areas of `globalConnect`. */
export const AREAS = ['module', 'el1', 'el2', 'el3', 'el4', 'el5'] as const;
export type Area = (typeof AREAS)[number];

/** The entry of a record's table that holds the app's object. The other entries are notes about that object. */
export const RECORD_VALUE = 'value';
/** The prefixes of the names of notes. They are part of the stored format. */
export const SHAPE_NOTE = 'shape ';
export const QUARANTINE_NOTE = 'aside ';

/**
 * Whether the entry is a note of a record. The prefix is checked first, to spare most writes a search of the records.
 */
export function isRecordNote(graph: Graph, node: Node, key: Wire): boolean {
  if (typeof key !== 'string' || !(key.startsWith(SHAPE_NOTE) || key.startsWith(QUARANTINE_NOTE))) return false;
  return findRecordName(graph, node) !== undefined;
}

/** Undefined unless the node is a record's table. */
export function findRecordName(graph: Graph, node: Node): Wire | undefined {
  for (const [name, record] of graph.stores.persistenceV2.entries) if (graph.nodeOf(record) === node) return name;
  return undefined;
}

/** The name of the record of a PersistenceV2 key, both in the graph and on disk. */
export function recordName(area: Area, key: string): string {
  return `v2:${area}:${key}`;
}

/** Undefined for what is not the name of a record. */
export function parseRecordName(name: unknown): { area: Area; key: string } | undefined {
  if (typeof name !== 'string') return undefined;
  const area = AREAS.find((each) => name.startsWith(recordName(each, '')));
  return area && { area, key: name.slice(recordName(area, '').length) };
}

/** The names that a key of PersistenceV2 has in each area. */
export function recordNamesOf(key: string): string[] {
  return AREAS.map((area) => recordName(area, key));
}

export function isRecordName(name: unknown): name is string {
  return parsePropName(name) !== undefined || parseRecordName(name) !== undefined;
}

/** How a key of PersistenceV2 has been connected. */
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
