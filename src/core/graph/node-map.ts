import type { Id } from '../base/kinds.ts';
import { exactDefinitionOf, type Node, nodeFrom } from './nodes.ts';
import { groupByPrefix, idsIn, pack, prefixOf, type Segment, unpack } from './segments.ts';

/** A graph's nodes by id. A node that came in a segment stays there until `get` asks for one of that segment's nodes. */
export class NodeMap {
  readonly unpacked = new Map<Id, Node>();
  /** By prefix. No id is both here and in `unpacked`. */
  readonly packed = new Map<string, Segment>();
  /** By prefix, how many nodes are unpacked. */
  readonly #counts = new Map<string, number>();
  /** By prefix, the checksums that are known. A change to any node with that prefix removes its entry. */
  readonly #checksums = new Map<string, number>();
  readonly #roots: ReadonlySet<Node>;

  constructor(roots: ReadonlySet<Node>) {
    this.#roots = roots;
    for (const root of roots) this.add(root);
  }

  /** An estimate, which counts each segment as full. */
  get size(): number {
    return this.unpacked.size + 36 * this.packed.size;
  }

  get(id: Id): Node | undefined {
    const node = this.unpacked.get(id);
    const segment = node ? undefined : this.segmentOf(id);
    if (!segment) return node;
    this.#unpack(segment);
    return this.unpacked.get(id);
  }

  has(id: Id): boolean {
    return this.unpacked.has(id) || this.segmentOf(id) !== undefined;
  }

  /** Undefined unless the node is packed. */
  segmentOf(id: Id): Segment | undefined {
    const segment = this.packed.size && typeof id === 'string' ? this.packed.get(prefixOf(id)) : undefined;
    return segment?.[1].includes(id[id.length - 1]) ? segment : undefined;
  }

  ids(): Id[] {
    return [...this.unpacked.keys(), ...[...this.packed.values()].flatMap(idsIn)];
  }

  /** False if no unpacked node has that prefix, which is much quicker to tell than looking for each id. */
  hasUnpacked(prefix: string): boolean {
    return this.#counts.has(prefix);
  }

  add(node: Node): void {
    this.unpacked.set(node.id, node);
    this.#count(node.id, 1);
  }

  delete(id: Id): void {
    if (this.unpacked.delete(id)) this.#count(id, -1);
  }

  /** Adds a segment, or with undefined drops the one that has the prefix. */
  setSegment(prefix: string, segment: Segment | undefined): void {
    this.#checksums.delete(prefix);
    if (segment) this.packed.set(prefix, segment);
    else this.packed.delete(prefix);
  }

  /** Call when a node is changed. */
  touch(id: Id): void {
    if (this.#checksums.size) this.#checksums.delete(prefixOf(id));
  }

  isPackable(node: Node): boolean {
    return node.kind !== 'opaque' && !this.#roots.has(node);
  }

  /** By prefix, the unpacked nodes that could be packed. Afterwards no such prefix has other nodes in a segment. */
  groups(): Map<string, Node[]> {
    const nodes = [...this.unpacked.values()].filter((node) => this.isPackable(node));
    const groups = groupByPrefix(nodes, ({ id }) => id);
    const divided = [...groups.keys()].filter((prefix) => this.packed.has(prefix));
    for (const prefix of divided) this.#unpack(this.packed.get(prefix) as Segment);
    return divided.length ? this.groups() : groups;
  }

  /**
   * By prefix, the checksums that the segments have, or would have if the nodes were packed. The result is live: a
   * prefix leaves it when one of its nodes changes.
   */
  checksums(): ReadonlyMap<string, number> {
    const checksums = this.#checksums;
    for (const [prefix, nodes] of this.groups()) {
      const checksum = checksums.get(prefix) ?? pack(nodes.map(exactDefinitionOf))?.[2];
      if (checksum !== undefined) checksums.set(prefix, checksum);
    }
    for (const [prefix, segment] of this.packed) checksums.set(prefix, segment[2]);
    return checksums;
  }

  /** Replaces nodes with their segments. A context must not do this, since its pending writes hold on to nodes. */
  pack(groups: Iterable<Node[]> = this.groups().values()): void {
    for (const nodes of groups) {
      const segment = pack(nodes.map(exactDefinitionOf));
      if (!segment) continue;
      for (const { id } of nodes) this.delete(id);
      this.setSegment(segment[0], segment);
    }
  }

  /** Takes the other's packable nodes that have those prefixes. They are not copied, so neither graph may change them. */
  share(other: NodeMap, prefixes: string[]): void {
    const groups = other.groups();
    for (const prefix of prefixes) {
      this.setSegment(prefix, other.packed.get(prefix));
      for (const node of groups.get(prefix) ?? []) this.add(node);
    }
  }

  #unpack(segment: Segment): void {
    const [prefix, , checksum] = segment;
    const isAlone = !this.hasUnpacked(prefix);
    this.packed.delete(prefix);
    for (const definition of unpack(segment)) this.add(nodeFrom(definition));
    if (isAlone) this.#checksums.set(prefix, checksum);
  }

  #count(id: Id, step: number): void {
    const prefix = prefixOf(id);
    const count = (this.#counts.get(prefix) ?? 0) + step;
    if (count) this.#counts.set(prefix, count);
    else this.#counts.delete(prefix);
    this.#checksums.delete(prefix);
  }
}
