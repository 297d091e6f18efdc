import type { Id } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { exactDefinitionOf, List, type Node } from './nodes.ts';
import { append, appendDefinition, Op, type Operations } from './operations.ts';
import { linksIn, prefixOf, type Segment } from './segments.ts';
import { type Definition, isId, isSameWire, type Wire } from './wire.ts';

/**
 * The ids that can be reached from `roots`, aliases included. The search stops at any id that `includes` rejects, and
 * unpacks nothing.
 */
export function reachableFrom(graph: Graph, roots: Iterable<Wire>, includes?: (id: Id) => boolean): Set<Id> {
  const reached = new Set<Id>();
  const reach = (wire: Wire): void => {
    if (isId(wire) && (!includes || includes(wire))) reached.add(wire);
  };
  const forEachReference = referenceReader(graph);
  for (const root of roots) reach(root);
  for (const id of reached) forEachReference(id, reach);
  return reached;
}

/** Gives a function that visits what a node or an alias refers to. It is good for as long as the graph is unchanged. */
export function referenceReader({ nodes, aliases }: Graph): (id: Id, visit: (wire: Wire) => void) => void {
  const links = new Map<Segment, Id[][]>();
  return (id, visit) => {
    const node = nodes.unpacked.get(id);
    const segment = node ? undefined : nodes.segmentOf(id);
    if (node) return node.forEachReference(visit);
    if (!segment) return visit(aliases.get(id)?.to);
    if (!links.has(segment)) links.set(segment, linksIn(segment));
    for (const link of (links.get(segment) as Id[][])[segment[1].indexOf(id[id.length - 1])]) visit(link);
  };
}

export function encodedContents(graph: Graph, node: Node): Wire[] {
  return graph.resolveAll(node.kind, node instanceof List ? node.values.slice() : node.contents);
}

export function definitionOf(graph: Graph, node: Node): Definition {
  const definition = exactDefinitionOf(node);
  definition[3] = graph.resolveAll(node.kind, definition[3]);
  return definition;
}

export function definitionsOf(graph: Graph, ids: Iterable<Id>): Definition[] {
  const definitions: Definition[] = [];
  for (const id of ids) {
    const node = graph.nodes.get(id);
    if (node) definitions.push(definitionOf(graph, node));
  }
  return definitions;
}

/** The definitions of the value and of every object under it. */
export function definitionsUnder(graph: Graph, value: Wire): Definition[] {
  return isId(value) ? definitionsOf(graph, reachableFrom(graph, [value])) : [];
}

/** A value, then every object under it. */
export type Standalone = [value: Wire, ...objects: Definition[]];

export function standalone(graph: Graph, value: Wire): Standalone {
  return [graph.resolve(value), ...definitionsUnder(graph, value)];
}

/** Whether two encodings have the same objects, by id, with the same contents. */
export function areIdentical([value, ...objects]: Standalone, [otherValue, ...others]: Standalone): boolean {
  const byId = new Map(others.map((definition) => [definition[0], definition]));
  const isSame = (a: unknown, b: unknown): boolean =>
    Array.isArray(a) && Array.isArray(b)
      ? a.length === b.length && a.every((item, index) => isSame(item, b[index]))
      : isSameWire(a as Wire, b as Wire);
  return (
    Object.is(value, otherValue) &&
    objects.length === others.length &&
    objects.every((definition) => isSame(definition, byId.get(definition[0])))
  );
}

/** Whether both graphs have the node packed in equal segments. If not, it may still be the same in both. */
export function isPackedAlike(a: Graph, b: Graph, id: Id): boolean {
  const checksum = a.nodes.segmentOf(id)?.[2];
  return checksum !== undefined && checksum === b.nodes.segmentOf(id)?.[2];
}

export function isSameNode(a: Graph, b: Graph, id: Id): boolean {
  return isPackedAlike(a, b, id) || areIdentical([id, ...definitionsOf(a, [id])], [id, ...definitionsOf(b, [id])]);
}

/** A graph in the form that a message carries. See `State` for the fields. */
export interface Description {
  operations: Operations;
  omitted: string[];
}

/** Describes the graph to somebody who has the segments with these checksums. */
export function describeGraph(graph: Graph, checksums: number[] = []): Description {
  const { nodes } = graph;
  const known = new Set(checksums);
  const omitted = known.size ? [...nodes.checksums()].flatMap(([prefix, sum]) => (known.has(sum) ? prefix : [])) : [];
  const skipped = new Set(omitted);
  const operations: Operations = [];
  // Garbage is included, since writes in flight may name it.
  for (const [prefix, segment] of nodes.packed) if (!skipped.has(prefix)) append(operations, [Op.Segment, segment]);
  for (const node of nodes.unpacked.values()) {
    const isSkipped = graph.isRoot(node) || (skipped.has(prefixOf(node.id)) && nodes.isPackable(node));
    if (!isSkipped) appendDefinition(operations, exactDefinitionOf(node));
  }
  for (const root of graph.roots) {
    root.forEachEntry((value, key) => operations.push(Op.Set, root.id, key, value));
  }
  for (const [id, alias] of graph.aliases) append(operations, [Op.Alias, id, alias]);
  if (graph.pendingCollection.size) append(operations, [Op.MarkGarbage, [...graph.pendingCollection]]);
  return { operations, omitted };
}

/** Whether two values hold the same data, whatever their objects' identities. */
export function haveSameData(graph: Graph, a: Wire, b: Wire): boolean {
  const compared = new Map<Node, Node>();
  const pairs: [Wire, Wire][] = [[a, b]];
  for (const [left, right] of pairs) {
    const [ours, theirs] = [graph.nodeOf(left), graph.nodeOf(right)];
    if (!ours || !theirs) {
      if (!isSameWire(left, right)) return false;
    } else if (ours !== theirs && !compared.has(ours)) {
      compared.set(ours, theirs);
      const [mine, other] = [encodedContents(graph, ours), encodedContents(graph, theirs)];
      if (ours.kind !== theirs.kind || mine.length !== other.length) return false;
      for (const [index, item] of mine.entries()) pairs.push([item, other[index]]);
    }
  }
  return true;
}
