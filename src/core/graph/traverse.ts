import type { Id } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { List, type Node } from './nodes.ts';
import { append, appendDefinition, Op, type Operations } from './operations.ts';
import { type Definition, isId, isSameWire, type Wire } from './wire.ts';

/** The ids that can be reached from `roots`, aliases included. The search stops at any id that `includes` rejects. */
export function reachableFrom(graph: Graph, roots: Iterable<Wire>, includes?: (id: Id) => boolean): Set<Id> {
  const reached = new Set<Id>();
  const reach = (wire: Wire): void => {
    if (isId(wire) && (!includes || includes(wire))) reached.add(wire);
  };
  for (const root of roots) reach(root);
  for (const id of reached) {
    const node = graph.nodes.get(id);
    if (node) node.forEachReference(reach);
    else reach(graph.aliases.get(id)?.to);
  }
  return reached;
}

export function encodedContents(graph: Graph, node: Node): Wire[] {
  return graph.resolveAll(node.kind, node instanceof List ? node.values.slice() : node.contents);
}

export function definitionOf(graph: Graph, node: Node): Definition {
  const definition = exactDefinitionOf(node);
  definition[3] = graph.resolveAll(node.kind, definition[3]);
  return definition;
}

/**
 * Like `definitionOf`, but leaves aliases unresolved. A copy of a graph needs this, or the copy and the original would
 * disagree on which aliases are garbage.
 */
export function exactDefinitionOf(node: Node): Definition {
  return node instanceof List
    ? [node.id, node.kind, node.className, node.values.slice(), node.compactElementIds()]
    : [node.id, node.kind, node.className, node.contents, 0];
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

/** The operations that turn an empty graph into this one. Garbage is included, since writes in flight may name it. */
export function operationsToRebuild(graph: Graph): Operations {
  const operations: Operations = [];
  for (const node of graph.nodes.values()) {
    if (!graph.isRoot(node)) appendDefinition(operations, exactDefinitionOf(node));
  }
  for (const root of graph.roots) {
    root.forEachEntry((value, key) => operations.push(Op.Set, root.id, key, value));
  }
  for (const [id, alias] of graph.aliases) append(operations, [Op.Alias, id, alias]);
  if (graph.pendingCollection.size) append(operations, [Op.MarkGarbage, [...graph.pendingCollection]]);
  return operations;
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
