import { ABSENT, type Absent } from '../base/identity.ts';
import type { Id, Kind } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import * as keys from './key-operations.ts';
import * as lists from './list-operations.ts';
import { Table } from './nodes.ts';
import { Op, type Operations } from './operations.ts';
import { markObjectWritten, noteWrite } from './unwritten.ts';
import { erase, fill } from './v2-keys.ts';
import type { ElementIds, Wire } from './wire.ts';

/** Applies operations. The result depends on the graph and the operations alone, which is why replicas converge. */
export function applyOperations(graph: Graph, operations: Operations, from = 0): void {
  let at = from;
  const next = <T>(): T => operations[at++] as T;

  while (at < operations.length) {
    const op = next<Op>();
    switch (op) {
      case Op.SetKey:
        keys.set(graph, next(), next());
        break;
      case Op.DeleteKey:
        keys.remove(graph, next());
        break;
      case Op.Default:
        keys.setDefault(graph, next(), next(), next());
        break;
      case Op.Persist:
        keys.persist(graph, next());
        break;
      case Op.Unpersist:
        keys.unpersist(graph, next());
        break;
      case Op.Subscribe:
      case Op.Unsubscribe:
        keys.setSubscribed(graph, next(), next(), op === Op.Subscribe);
        break;
      case Op.Define: {
        const [id, kind, className, elementIds] = [next<Id>(), next<Kind>(), next<string>(), next<ElementIds>()];
        const length = next<number>();
        graph.define([id, kind, className, operations.slice(at, at + length) as Wire[], elementIds]);
        at += length;
        break;
      }
      case Op.Set:
        putEntry(graph, next(), next(), next());
        break;
      case Op.Delete:
        putEntry(graph, next(), next(), ABSENT);
        break;
      case Op.Fill:
        fill(graph, next(), next(), next(), next(), next());
        break;
      case Op.Restore:
        keys.restore(graph, next(), next(), next(), next());
        break;
      case Op.Save: {
        const id = next<Id>();
        graph.listener?.saveRequested?.(graph.resolve(id));
        break;
      }
      case Op.Erase:
        erase(graph, next());
        break;
      case Op.Reclass:
        graph.reclass(next(), next());
        break;
      case Op.Insert:
        lists.insert(graph, next(), next(), next(), [next(), next(), next()]);
        break;
      case Op.Assign:
        lists.assign(graph, next(), next(), next(), next());
        break;
      case Op.Remove:
        lists.remove(graph, next(), next());
        break;
      case Op.Move:
        lists.move(graph, next(), next(), [next(), next(), next()]);
        break;
      case Op.Reorder:
        lists.reorder(graph, next(), next());
        break;
      case Op.Saw:
        at += 3;
        break;
      case Op.Alias:
        graph.alias(next(), next());
        break;
      case Op.MarkGarbage:
        for (const id of next<Id[]>()) graph.pendingCollection.add(id);
        break;
      case Op.Drop:
        drop(graph, next());
        break;
      default:
        throw new Error(`Unknown operation ${String(op satisfies never)}.`);
    }
  }
}

function putEntry(graph: Graph, id: Id, key: Wire, value: Wire | Absent): void {
  const table = graph.nodeOf(id);
  if (!(table instanceof Table)) return;
  noteWrite(graph, table.id);
  graph.put(table, key, value);
}

function drop(graph: Graph, ids: Id[]): void {
  for (const id of ids) {
    const node = graph.nodes.get(id);
    if (node) graph.remove(node);
    graph.aliases.delete(id);
    // A default that has left its store is no longer kept track of.
    markObjectWritten(graph, id);
  }
  graph.pendingCollection.clear();
}
