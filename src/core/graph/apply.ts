import { ABSENT } from '../base/identity.ts';
import type { Id, Kind } from '../base/kinds.ts';
import { resubmitKey, setDefault } from './defaults.ts';
import type { Graph } from './graph.ts';
import { persist, putEntry, putKey, setSubscribed } from './key-operations.ts';
import * as lists from './list-operations.ts';
import { Op, type Operations } from './operations.ts';
import type { Store } from './store.ts';
import type { ElementIds, Wire } from './wire.ts';

/** Applies operations. The result depends on the graph and the operations alone, which is why replicas converge. */
export function applyOperations(graph: Graph, operations: Operations, from = 0): void {
  let at = from;
  const next = <T>(): T => operations[at++] as T;

  while (at < operations.length) {
    const op = next<Op | string>();
    if (typeof op === 'string') {
      putKey(graph, graph.stores.appStorage, op, next());
      continue;
    }
    switch (op) {
      case Op.Set:
        putEntry(graph, next(), next(), next());
        break;
      case Op.Delete:
        putEntry(graph, next(), next(), ABSENT);
        break;
      case Op.Default:
        setDefault(graph, next(), next(), next(), next(), next());
        break;
      case Op.Resubmit:
        resubmitKey(graph, graph.nodes.get(next()) as Store, next(), next(), next());
        break;
      case Op.Erase: {
        const [store, key] = [graph.nodes.get(next()) as Store, next<string>()];
        store.policy.erase?.(graph, key);
        break;
      }
      case Op.Persist:
        at++;
        persist(graph, next());
        break;
      case Op.Subscribe:
      case Op.Unsubscribe:
        setSubscribed(graph, next(), next(), op === Op.Subscribe);
        break;
      case Op.Define: {
        const [id, kind, className, elementIds] = [next<Id>(), next<Kind>(), next<string>(), next<ElementIds>()];
        const length = next<number>();
        graph.define([id, kind, className, operations.slice(at, at + length) as Wire[], elementIds]);
        at += length;
        break;
      }
      case Op.Segment:
        graph.addSegment(next());
        break;
      case Op.Save: {
        const id = next<Id>();
        graph.listener?.saveRequested?.(graph.resolve(id));
        break;
      }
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
      case Op.Collect:
        graph.collect(next());
        break;
      default:
        throw new Error(`Unknown operation ${String(op satisfies never)}.`);
    }
  }
}
