/** Puts places, values and changes into words, for the inspector and for the test kit's timeline. */

import { bytesOf, tagOf } from '../../base/bytes.ts';
import { ABSENT, type Absent } from '../../base/identity.ts';
import { hasValueKeys, type Id } from '../../base/kinds.ts';
import { pathStep } from '../../base/paths.ts';
import type { Graph } from '../../graph/graph.ts';
import { List, type Node } from '../../graph/nodes.ts';
import { Op } from '../../graph/operations.ts';
import { pathOfEntry, pathTo } from '../../graph/paths.ts';
import { findRecordName, RECORD_VALUE } from '../../graph/record-names.ts';
import { decodePrimitive, isId, type Wire } from '../../graph/wire.ts';
import { withoutDeepMark } from '../../observe/classes/names.ts';
import type { AppliedWrite, LostUpdate } from './history.ts';
import { SIZE } from './place.ts';

const PREVIEW_LENGTH = 48;

/** The path of a place as code would write it. This searches the graph, so call it only for what is displayed. */
export function pathOf(graph: Graph, id: Id, key?: Wire): string {
  const node = graph.nodeOf(id);
  if (!node) return pathTo(graph, id);
  if (!(node instanceof List) && graph.isRoot(node)) return pathOfEntry(graph, { table: node, key: key as string });
  const record = findRecordName(graph, node);
  if (record !== undefined) return pathOf(graph, graph.stores.persistenceV2.id, record);
  return pathTo(graph, node.id) + (key === undefined ? '' : stepTo(graph, node, key));
}

export function stepTo(graph: Graph, node: Node, key: Wire): string {
  if (key === SIZE) return node instanceof List ? '.length' : node.kind === 'object' ? "'s number of fields" : '.size';
  if (node instanceof List) {
    const index = node.indexOf(key as number, 0);
    return `[${index < 0 ? '…' : index}]`;
  }
  return hasValueKeys(node.kind)
    ? `.${node.kind === 'set' ? 'has' : 'get'}(${preview(graph, key)})`
    : pathStep(node.kind, key);
}

/** One line, of about `room` characters at most. */
export function preview(graph: Graph, wire: Wire | Absent, room = PREVIEW_LENGTH): string {
  if (wire === ABSENT) return 'nothing';
  if (!isId(wire)) return previewPrimitive(decodePrimitive(wire), room);
  const node = graph.nodeOf(wire);
  if (!node) return 'an object';
  const name = withoutDeepMark(node.className);
  if (node instanceof List) return `${name}[${series(node.values, room, (item, left) => preview(graph, item, left))}]`;
  if (node.kind === 'function') return 'a function';
  if (node.kind === 'opaque') return previewOpaque(node.get('value'));
  if (node.kind === 'date') return `Date(${new Date(node.get('time') as number).toJSON() ?? 'invalid'})`;
  if (node.kind === 'error') return `${name || 'Error'}(${preview(graph, node.get('message'), room - 8)})`;
  const label = name || { map: 'Map', set: 'Set', object: '' }[node.kind as string];
  const contents = series(node.entries, room, ([key, value], left) => {
    const named = hasValueKeys(node.kind) ? preview(graph, key, left) : cut(String(key), left);
    return node.kind === 'set' ? named : `${named}: ${preview(graph, value, left - named.length)}`;
  });
  return `${label ? `${label} ` : ''}{${contents}}`;
}

function previewPrimitive(value: unknown, room: number): string {
  if (typeof value === 'string') return JSON.stringify(cut(value, room));
  if (typeof value === 'bigint') return `${value}n`;
  return Object.is(value, -0) ? '-0' : String(value);
}

function previewOpaque(value: unknown): string {
  const size = bytesOf(value)?.length ?? (value as Blob).size;
  return size === undefined ? tagOf(value as object) : `${tagOf(value as object)}(${size} bytes)`;
}

function cut(text: string, room: number): string {
  const length = Math.max(room, 8);
  return text.length > length ? `${text.slice(0, length).replace(/\p{Surrogate}$/u, '')}…` : text;
}

/** Joins items until `room` runs out. Each level of nesting has less room, so a cyclic value ends too. */
function series<T>(items: Iterable<T>, room: number, describe: (item: T, room: number) => string): string {
  const parts: string[] = [];
  let left = room - 8;
  for (const item of items) {
    parts.push(left > 0 ? describe(item, left) : '…');
    if (left <= 0) break;
    left -= parts[parts.length - 1].length + 2;
  }
  return parts.join(', ');
}

/** A caller that describes every change should pass a `path` that is cheaper than a search of the graph. */
export function describeWrite(graph: Graph, { operation, hasLost }: AppliedWrite, path = pathOf): string {
  const app = graph.stores.appStorage.id;
  const put = (id: Id, key: Wire, value: Wire | Absent): string => {
    if (graph.nodeOf(id)?.kind === 'set') {
      return `${path(graph, id)} ${value === ABSENT ? 'loses' : 'gains'} ${preview(graph, key)}`;
    }
    return `${path(graph, id, key)} ${value === ABSENT ? 'is deleted' : `= ${preview(graph, value)}`}`;
  };
  const items = (values: Wire[]): string => series(values, PREVIEW_LENGTH, (item, left) => preview(graph, item, left));
  const setDefault = (id: Id, key: string, value: Wire): string => {
    if (hasLost) return `${path(graph, id, key)} keeps its value, and the default loses`;
    const record = id === graph.stores.persistenceV2.id ? graph.nodeOf(value) : undefined;
    const made = record && !(record instanceof List) ? record.get(RECORD_VALUE) : value;
    return `${path(graph, id, key)} starts as ${preview(graph, made)}`;
  };
  switch (operation[0]) {
    case Op.Set:
      return put(operation[1], operation[2], operation[3]);
    case Op.Delete:
      return put(operation[1], operation[2], ABSENT);
    case Op.Default:
      return setDefault(operation[1], operation[2], operation[3]);
    case Op.Resubmit:
      return `${path(graph, operation[1], operation[2])} is offered back by a context that was late`;
    case Op.Persist:
      return `${path(graph, app, operation[2])} is persisted`;
    case Op.Erase:
      return `${path(graph, app, operation[2])} is no longer persisted`;
    case Op.Insert:
      return `${path(graph, operation[1])} gains ${items(operation[3])}`;
    case Op.Assign:
      if (operation[2].length === 1) return put(operation[1], operation[2][0], operation[3][0]);
      return `${path(graph, operation[1])} has ${countOf(operation[2].length, 'item')} replaced`;
    case Op.Remove:
      return `${path(graph, operation[1])} loses ${countOf(operation[2].length, 'item')}`;
    default:
      return `${path(graph, operation[1] as Id)} is reordered`;
  }
}

export function countOf(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** `nameOf` gives a context's name from its id. */
export function describeLostUpdate(
  graph: Graph,
  author: string,
  { id, key, holder, seen, found, victim }: LostUpdate,
  nameOf: (context: string) => string,
  path = pathOf,
): string {
  const other = victim ? nameOf(victim.context) : 'another context';
  const change = found === ABSENT ? 'removed it' : `made it ${preview(graph, found)}`;
  const node = graph.nodeOf(id);
  const place = holder && node ? path(graph, ...holder) + stepTo(graph, node, key) : path(graph, id, key);
  return `${nameOf(author)} had read ${place} as ${preview(graph, seen)}, but ${other} had ${change}`;
}
