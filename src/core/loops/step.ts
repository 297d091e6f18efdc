import type { Graph } from '../model/graph.ts';
import { List, type Node } from '../model/nodes.ts';
import { bytesDiffer, bytesOf } from '../values/bytes.ts';
import { isId, type Wire } from '../values/wire.ts';

/** An entry of a table, or with WHOLE all of a node. */
export type Place = [node: Node, key: unknown];
export const WHOLE: unique symbol = Symbol('whole');

/** A step that has more values than this is not read to its end. */
const MAX_VALUES = 200_000;
/** Stands for an object among a step's values, and is followed by its number. */
const OBJECT = Symbol('object');

/** What one batch of this context's, or one update from the hub, has written. */
export class Step {
  /** The keys and values. They hold no ids, so a new object counts as any other with the same data. */
  readonly values: unknown[] = [];
  /** Each place, with the nodes under it. */
  readonly places = new Map<Place, Iterable<Node>>();
  readonly #written = new Map<Node, Set<unknown>>();

  get isTooLarge(): boolean {
    return this.values.length > MAX_VALUES;
  }

  note(node: Node, key: unknown): void {
    // Items, and the objects in a Set, have no name that lasts.
    const name = node instanceof List || isId(key) ? WHOLE : key;
    this.#written.set(node, (this.#written.get(node) ?? new Set()).add(name));
  }

  /** Call while the graph holds what was written. */
  read(graph: Graph): void {
    for (const [node, keys] of this.#written) {
      const isData = graph.isRoot(node) ? graph.stores.some((store) => store === node) : graph.nodes.has(node.id);
      for (const key of keys) if (isData && !this.isTooLarge) this.#readPlace(graph, [node, key]);
    }
  }

  isLike({ values }: Step): boolean {
    const isSame = (a: unknown, b: unknown): boolean =>
      Object.is(a, b) || (!!bytesOf(a) && !!bytesOf(b) && !bytesDiffer(a, b));
    return values.length === this.values.length && values.every((value, n) => isSame(value, this.values[n]));
  }

  #readPlace(graph: Graph, place: Place): void {
    const [start, key] = place;
    const numbers = new Map<Node, number>();
    const add = (wire: unknown): void => {
      const node = graph.nodeOf(wire as Wire);
      if (node && !numbers.has(node)) numbers.set(node, numbers.size);
      if (node) this.values.push(OBJECT, numbers.get(node));
      else this.values.push(wire);
    };
    if (key === WHOLE || start instanceof List) add(start.id);
    else for (const wire of [key, start.get(key as Wire)]) add(wire);
    for (const node of numbers.keys()) {
      const contents = node instanceof List ? node.values : node.contents;
      this.values.push(contents.length);
      for (let index = 0; index < contents.length && !this.isTooLarge; index++) add(contents[index]);
    }
    this.places.set(place, numbers.keys());
  }
}
