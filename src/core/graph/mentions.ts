import { hasValueKeys, holdsValue, type Id, type Kind } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { Op, type Operation } from './operations.ts';
import { idsIn, linksIn } from './segments.ts';
import { isId, type Wire } from './wire.ts';

/** The objects that some operations name. */
export interface Mentions {
  /** The objects that the operations store in a key, a field or a collection. */
  attached: Id[];
  /** The objects that the operations write to. */
  written: Id[];
  defined: Map<Id, Kind | undefined>;
}

/** `graph` is needed to tell a Map's keys, which may be objects, from the names of fields. */
export function mentionsIn(graph: Graph, operations: Operation[]): Mentions {
  const mentions: Mentions = { attached: [], written: [], defined: new Map() };
  const attach = (wire: Wire): unknown => isId(wire) && mentions.attached.push(wire);
  for (const operation of operations) {
    switch (operation[0]) {
      case Op.Define: {
        const [, id, kind] = operation;
        if (!mentions.defined.has(id)) mentions.defined.set(id, kind);
        for (let at = 6; at < operation.length; at++) {
          if (isId(operation[at]) && holdsValue(kind, at - 6)) attach(operation[at]);
        }
        break;
      }
      case Op.Set:
      case Op.Default:
      case Op.Resubmit: {
        const [, id, key, value] = operation;
        const kind = graph.nodeOf(id)?.kind ?? mentions.defined.get(id);
        if (kind && hasValueKeys(kind)) attach(key);
        attach(value);
        mentions.written.push(id);
        break;
      }
      case Op.Insert:
      case Op.Assign:
        for (const value of operation[3]) attach(value);
        mentions.written.push(operation[1]);
        break;
      case Op.Delete:
      case Op.Remove:
      case Op.Move:
      case Op.Reorder:
        mentions.written.push(operation[1]);
        break;
      case Op.Segment:
        for (const id of idsIn(operation[1])) mentions.defined.set(id, undefined);
        for (const id of linksIn(operation[1]).flat()) attach(id);
        break;
      case Op.Alias:
        mentions.defined.set(operation[1], undefined);
        attach(operation[2].to);
        break;
    }
  }
  return mentions;
}
