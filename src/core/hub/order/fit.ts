/** Checks well-formed operations against the graph that they are meant for. */

import type { Id } from '../../base/kinds.ts';
import { graphFrom } from '../../graph/conform.ts';
import { Graph } from '../../graph/graph.ts';
import { type Mentions, mentionsIn } from '../../graph/mentions.ts';
import type { Table } from '../../graph/nodes.ts';
import { Op, type Operation, type Operations, split } from '../../graph/operations.ts';
import { parseRecordName } from '../../graph/v2-keys.ts';
import { isId } from '../../graph/wire.ts';
import { isEntryOf } from '../../protocol/well-formed.ts';
import { isRecordName } from '../storage/stored-format.ts';

const ON_ENTRY = [Op.Set, Op.Delete, Op.Fill, Op.Restore] as const;

export enum Fit {
  Whole,
  /** They write to an object that the graph lacks, which has no effect. */
  WritesToMissing,
  /** They would leave a reference to one. */
  AttachesMissing,
  None,
}

export function fitOf(graph: Graph, operations: Operations): Fit {
  if (!operations.some(isId)) return Fit.Whole;
  const list = split(operations);
  const mentions = mentionsIn(graph, list);
  const isMissing = (id: Id): boolean => !graph.nodeOf(id) && !mentions.defined.has(id);
  const isRoot = (id: Id): boolean => graph.isRoot(graph.nodes.get(id));
  if (mentions.attached.some(isRoot) || !list.every((each) => suitsItsTable(graph, each, mentions))) return Fit.None;
  if (mentions.attached.some(isMissing)) return Fit.AttachesMissing;
  return mentions.written.some(isMissing) ? Fit.WritesToMissing : Fit.Whole;
}

/** The graph that a context's copy of the state describes, unless that contradicts itself. */
export function soundGraphFrom(operations: Operations): Graph | undefined {
  const list = split(operations);
  const firstAlias = list.findIndex(([op]) => op === Op.Alias);
  // Anything but an alias could try to follow one, before it is known that they form no circle.
  const isInOrder = firstAlias < 0 || list.slice(firstAlias).every(([op]) => op === Op.Alias || op === Op.MarkGarbage);
  if (!isInOrder || fitOf(new Graph(), operations) !== Fit.Whole) return undefined;
  const graph = graphFrom(operations);
  const leadsSomewhere = (start: Id): boolean => {
    const passed = new Set([start]);
    for (const id of passed) passed.add(graph.aliases.get(id)?.to ?? id);
    return [...passed].some((id) => !graph.aliases.has(id));
  };
  const hasItsRoots = graph.roots.every(({ id }) => graph.nodes.has(id));
  return hasItsRoots && [...graph.aliases.keys()].every(leadsSomewhere) ? graph : undefined;
}

function isOnEntry(operation: Operation): operation is Extract<Operation, { 0: (typeof ON_ENTRY)[number] }> {
  return (ON_ENTRY as readonly Op[]).includes(operation[0]);
}

function suitsItsTable(graph: Graph, operation: Operation, { defined }: Mentions): boolean {
  if (!isOnEntry(operation)) return true;
  const [op, id, key, value] = operation;
  const node = graph.nodeOf(id);
  if (op === Op.Restore && !graph.stores.includes(graph.nodes.get(id) as Table)) return false;
  const kind = node?.kind ?? defined.get(id);
  if (op === Op.Delete) return kind !== 'date' && kind !== 'opaque' && (kind !== 'object' || typeof key === 'string');
  if (kind && !isEntryOf(kind, key, value)) return false;
  if (node === graph.records) {
    return (
      !!parseRecordName(key) &&
      isId(value) &&
      (graph.nodeOf(value)?.kind ?? defined.get(value) ?? 'object') === 'object'
    );
  }
  if (node === graph.damaged) return isRecordName(key);
  const holdsText = [graph.subscribers, graph.connections, graph.unwritten, graph.unwrittenKeys].includes(
    node as Table,
  );
  return !holdsText || typeof value === 'string';
}
