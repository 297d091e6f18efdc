/**
 * An expectation is a value that a write scope has read. The hub commits the scope's writes only if its own graph still
 * holds the same values, which is as if the scope had run at that point of the order. Comparing values needs no table
 * of versions, and still works when an id has become an alias.
 */

import { ABSENT } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { List } from './nodes.ts';
import { encodedContents } from './traverse.ts';
import { isSameWire, type Wire } from './wire.ts';

/** Which part of a node was read. */
export enum Aspect {
  Entry,
  Keys,
  Contents,
  Length,
  Items,
}

export type Read =
  | [id: Id, aspect: Aspect.Entry, key: Wire]
  | [id: Id, aspect: Aspect.Keys | Aspect.Contents | Aspect.Length]
  /** A range of items, with their element ids, because the scope's own operations name the items by those. */
  | [id: Id, aspect: Aspect.Items, start: number, end: number];

export type Expectation = [read: Read, found: Wire[] | undefined];

/** What the graph holds for that read, or undefined if it lacks the node. */
export function valuesAt(graph: Graph, read: Read): Wire[] | undefined {
  const node = graph.nodeOf(read[0]);
  if (!node) return undefined;
  if (node instanceof List) {
    if (read[1] !== Aspect.Items) return [node.length];
    return node.values.slice(read[2], read[3]).concat(node.elementIds.slice(read[2], read[3]));
  }
  if (read[1] !== Aspect.Entry) {
    return read[1] === Aspect.Keys ? [...node.entries.keys()] : encodedContents(graph, node);
  }
  const value = node.get(read[2]);
  return value === ABSENT ? [] : [value];
}

export function areMet(graph: Graph, expectations: Expectation[]): boolean {
  const isSame = (a: Wire, b: Wire): boolean => isSameWire(graph.resolve(a), graph.resolve(b));
  return expectations.every(([read, expected]) => {
    const found = valuesAt(graph, read);
    return found?.length === expected?.length && (found ?? []).every((wire, index) => isSame(wire, expected?.[index]));
  });
}
