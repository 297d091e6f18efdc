import { bytesOf } from '../../base/bytes.ts';
import type { Id } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { List, type Node } from '../../graph/nodes.ts';
import { isId, type Wire } from '../../graph/wire.ts';

/** An entry of a table, or with WHOLE all of a node. */
export type WrittenPlace = [id: Id, key: unknown];
export const WHOLE: unique symbol = Symbol('whole');

/** Hashing stops after this many characters and bytes. */
const MAX_SIZE = 2_000_000;

/** The places that one batch, or one update from the hub, has written, and a hash of the data. It holds no data. */
export class WriteSet {
  /** A hash of the keys and values. It leaves out ids, so that a new object equals an old one with the same data. */
  hash = 0;
  /** How many characters and bytes have been hashed. */
  size = 0;
  readonly #written = new Map<Id, Set<unknown>>();
  /** Maps each node under a written place to that place. */
  readonly #under = new Map<Id, WrittenPlace>();

  get isTooLarge(): boolean {
    return this.size > MAX_SIZE;
  }

  note(node: Node, key: unknown): void {
    // Indexes and object keys do not identify a place for long, so such a write counts for the whole node.
    const name = node instanceof List || isId(key) ? WHOLE : key;
    this.#written.set(node.id, (this.#written.get(node.id) ?? new Set()).add(name));
  }

  /** Computes the hash. Call while the graph holds what was written. */
  computeHash(graph: Graph): void {
    for (const [id, keys] of this.#written) {
      const node = graph.nodes.get(id);
      const isBookkeeping = graph.isRoot(node) && !graph.dataStores.some((store) => store === node);
      if (!node || isBookkeeping) this.#written.delete(id);
      else for (const key of keys) if (!this.isTooLarge) this.#hashPlace(graph, node, key);
    }
  }

  /** A place in this set that `later` has overwritten, or has written inside. */
  overwrittenBy(later: WriteSet): WrittenPlace | undefined {
    for (const [id, keys] of later.#written) {
      for (const key of keys) if (this.#written.get(id)?.has(key)) return [id, key];
      if (this.#under.has(id)) return this.#under.get(id);
    }
    return undefined;
  }

  #hashPlace(graph: Graph, start: Node, key: unknown): void {
    const place: WrittenPlace = [start.id, key];
    const numbers = new Map<Node, number>();
    const add = (wire: unknown): void => {
      const node = graph.nodeOf(wire as Wire);
      if (node && !numbers.has(node)) numbers.set(node, numbers.size);
      this.#mix(node ? `#${numbers.get(node)}` : (bytesOf(wire) ?? String(wire)));
    };
    if (key === WHOLE || start instanceof List) add(start.id);
    else for (const wire of [key, start.get(key as Wire)]) add(wire);
    for (const node of numbers.keys()) {
      if (this.isTooLarge) return;
      this.#under.set(node.id, place);
      for (const wire of node instanceof List ? node.values : node.contents) if (!this.isTooLarge) add(wire);
      this.#mix('');
    }
  }

  #mix(data: string | Uint8Array): void {
    this.size += data.length + 1;
    let hash = this.hash;
    for (let index = 0; index <= data.length && !this.isTooLarge; index++) {
      const unit = index === data.length ? -1 : typeof data === 'string' ? data.charCodeAt(index) : data[index];
      hash = Math.imul(hash ^ unit, 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    this.hash = hash;
  }
}
