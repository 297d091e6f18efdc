import type { Id } from '../../core/base/kinds.ts';
import { pathStep } from '../../core/base/paths.ts';
import { pathOf, stepTo } from '../../core/features/lost-updates/wording.ts';
import type { Graph } from '../../core/graph/graph.ts';
import { List, type Node } from '../../core/graph/nodes.ts';
import type { Wire } from '../../core/graph/wire.ts';
import { withoutDeepMark } from '../../core/observe/classes/names.ts';

/** The share of the page's time that may go into searching the graph, and how much of it may be saved up. */
const SEARCH_SHARE = 0.05;
const MAX_CREDIT_MS = 20;
const MAX_DEPTH = 100;

/** In a list the key is an index. */
type Holder = [holder: Id, key: Wire];

/** Names places without a search for each: it remembers what holds each object, and checks that this is still so. */
export class PathIndex {
  #holders = new Map<Id, Holder>();
  #creditMs = MAX_CREDIT_MS;
  #creditedAt = performance.now();

  /** When there is no time for a search, an object that has moved is named by its class. */
  readonly pathOf = (graph: Graph, id: Id, key?: Wire): string => {
    const node = graph.nodeOf(id);
    if (!node) return '<an object>';
    if (graph.isRoot(node)) return pathOf(graph, id, key);
    const path = this.#recall(graph, node) ?? (this.#search(graph) ? this.#recall(graph, node) : undefined);
    const step = key === undefined || this.#isRecord(graph, node) ? '' : stepTo(graph, node, key);
    return (path ?? `<${withoutDeepMark(node.className) || `some ${node.kind}`}>`) + step;
  };

  #recall(graph: Graph, target: Node): string | undefined {
    let path = '';
    for (let node = target, depth = 0; depth < MAX_DEPTH; depth++) {
      const [id, key] = this.#holders.get(node.id) ?? [];
      const holder = graph.nodeOf(id);
      if (!holder || !holds(graph, holder, key, node)) return undefined;
      if (graph.isRoot(holder)) return pathOf(graph, holder.id, key) + path;
      if (holder.kind === 'map') path = stepTo(graph, holder, key) + path;
      else if (!this.#isRecord(graph, holder)) path = pathStep(holder.kind, key) + path;
      node = holder;
    }
    return `…${path}`;
  }

  /** A record of PersistenceV2 only wraps the app's object. */
  #isRecord(graph: Graph, { id }: Node): boolean {
    return this.#holders.get(id)?.[0] === graph.stores.persistenceV2.id;
  }

  /** Returns false if it is too soon for another. */
  #search(graph: Graph): boolean {
    const start = performance.now();
    this.#creditMs = Math.min(this.#creditMs + (start - this.#creditedAt) * SEARCH_SHARE, MAX_CREDIT_MS);
    this.#creditedAt = start;
    if (this.#creditMs <= 0) return false;
    this.#holders = findHolders(graph);
    this.#creditMs -= performance.now() - start;
    return true;
  }
}

function holds(graph: Graph, holder: Node, key: Wire, node: Node): boolean {
  if (holder instanceof List) return graph.nodeOf(holder.values[key as number]) === node;
  return holder.has(key) && (graph.nodeOf(holder.get(key)) === node || graph.nodeOf(key) === node);
}

/** Breadth first, so that each path is the shortest. */
function findHolders(graph: Graph): Map<Id, Holder> {
  const holders = new Map<Id, Holder>();
  const queue: Node[] = [...graph.dataStores];
  const reach = (wire: Wire, holder: Node, key: Wire): void => {
    const node = graph.nodeOf(wire);
    if (!node || holders.has(node.id)) return;
    holders.set(node.id, [holder.id, key]);
    queue.push(node);
  };
  for (const node of queue) {
    const visit = (value: Wire, key: Wire): void => {
      reach(value, node, key);
      if (node.kind === 'map' || node.kind === 'set') reach(key, node, key);
    };
    if (node instanceof List) node.values.forEach(visit);
    else node.forEachEntry(visit);
  }
  return holders;
}
