/** Checks well-formed operations against the graph that they are meant for. */

import type { Id, Kind } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { type Mentions, mentionsIn } from '../../graph/mentions.ts';
import { Op, type Operation, type Operations, split } from '../../graph/operations.ts';
import { Store } from '../../graph/store.ts';
import { isId, type Wire } from '../../graph/wire.ts';
import { isEntryOf } from '../../protocol/well-formed.ts';

/** How well some operations fit a graph. */
export enum Fit {
  /** Every object that they name exists. */
  Whole,
  /** They write to an object that the graph lacks, which has no effect. */
  WritesToMissing,
  /** They would leave a reference to an object that the graph lacks. */
  AttachesMissing,
  /** They are invalid, whatever objects the sender adds. */
  None,
}

export function fitOf(graph: Graph, operations: Operations): Fit {
  if (!operations.some(isId)) return Fit.Whole;
  const list = split(operations);
  const mentions = mentionsIn(graph, list);
  const isMissing = (id: Id): boolean => !graph.nodes.has(graph.resolve(id)) && !mentions.defined.has(id);
  const isRoot = (id: Id): boolean => graph.isRoot(graph.nodes.unpacked.get(id));
  if (mentions.attached.some(isRoot) || !list.every((each) => suitsItsTable(graph, each, mentions))) return Fit.None;
  if (mentions.attached.some(isMissing)) return Fit.AttachesMissing;
  return mentions.written.some(isMissing) ? Fit.WritesToMissing : Fit.Whole;
}

function suitsItsTable(graph: Graph, operation: Operation, { defined }: Mentions): boolean {
  const [op] = operation;
  const needsStore = op === Op.Resubmit || op === Op.Erase || op === Op.Persist;
  if (needsStore && !(graph.nodes.get(operation[1]) instanceof Store)) return false;
  if (op !== Op.Set && op !== Op.Delete && op !== Op.Default && op !== Op.Resubmit) return true;

  const kindOf = (wire: Wire): Kind | undefined => graph.nodeOf(wire)?.kind ?? defined.get(wire as Id);
  const [, id, key, value] = operation;
  const [node, kind] = [graph.nodeOf(id), kindOf(id)];
  if (op === Op.Delete) return kind !== 'date' && kind !== 'opaque' && (kind !== 'object' || typeof key === 'string');
  if (kind && !isEntryOf(kind, key, value)) return false;
  // A missing object passes here, since its sender should be asked to send it again, and not be refused.
  const valueKind = isId(value) ? (kindOf(value) ?? 'object') : undefined;
  if (node instanceof Store) return node.policy.accepts?.(key as string, valueKind) ?? true;
  return !graph.isRoot(node) || typeof value === 'string';
}
