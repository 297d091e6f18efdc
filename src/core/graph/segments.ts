/**
 * A segment is up to 36 nodes packed into bytes: those whose ids differ only in the last character. It is copied to a
 * context or to the disk at the speed of memory, and unpacked only when one of its nodes is needed. Segments never
 * change, so graphs may share them. docs/storage-format.md has the layout, which every later release must read.
 */

import { tagOf } from '../base/bytes.ts';
import { holdsValue, type Id } from '../base/kinds.ts';
import { type Definition, isId, sizeOf, type Wire } from './wire.ts';

/** Each id is `prefix` and one character of `suffixes`. Two segments are equal if their checksums are. */
export type Segment = [prefix: string, suffixes: string, checksum: number, bytes: ArrayBuffer];

/** Below both of these, a segment would take more time and memory than its nodes. */
const MIN_NODES = 4;
const MIN_BYTES = 1000;
/** Packing goes through one string, and a string's length is limited. */
const MAX_BYTES = 16_000_000;
const NEWLINE = 10;

export function prefixOf(id: Id): string {
  return id.slice(0, -1);
}

export function idsIn([prefix, suffixes]: Segment): Id[] {
  return suffixes.split('').map((suffix) => prefix + suffix);
}

/** Sorts items by the prefixes of their ids. */
export function groupByPrefix<T>(items: Iterable<T>, idOf: (item: T) => Id): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const prefix = prefixOf(idOf(item));
    if (!groups.get(prefix)?.push(item)) groups.set(prefix, [item]);
  }
  return groups;
}

/** The ids must have one prefix, and no node may be opaque. Undefined if the nodes are better left as they are. */
export function pack(definitions: Definition[]): Segment | undefined {
  const size = definitions.reduce((sum, definition) => sum + sizeOf(definition[3]), 0);
  if (size > MAX_BYTES || (size < MIN_BYTES && definitions.length < MIN_NODES)) return undefined;
  // Equal nodes must give equal bytes, in whatever order a graph has met them.
  definitions.sort(([a], [b]) => (a < b ? -1 : 1));
  const links = definitions.map(([, kind, , contents]) =>
    contents.filter((item, at) => isId(item) && holdsValue(kind, at)),
  );
  const nodes = definitions.map(([, kind, name, contents, elementIds]) => [
    kind,
    name,
    contents.map(toJson),
    contents.length && elementIds,
  ]);
  // The spaces fill the last 32-bit word, since the checksum reads whole words.
  const { buffer, length } = new TextEncoder().encode(`${JSON.stringify(links)}\n${JSON.stringify(nodes)}   `);
  const bytes = buffer.slice(0, length - (length % 4));
  const [prefix, suffixes] = [prefixOf(definitions[0][0]), definitions.map(([id]) => id.at(-1)).join('')];
  return [prefix, suffixes, checksumOf(prefix + suffixes, bytes), bytes];
}

export function unpack(segment: Segment): Definition[] {
  const nodes = parseLine(segment, 1) as [Definition[1], string, unknown[], number][];
  return idsIn(segment).map((id, index) => {
    const [kind, className, contents, elementIds] = nodes[index];
    return [id, kind, className, contents.map(fromJson), elementIds];
  });
}

/** For each node, the ids that it refers to. Reading these costs far less than unpacking. */
export function linksIn(segment: Segment): Id[][] {
  return parseLine(segment, 0) as Id[][];
}

/** The checksum stands in for a check of the nodes, which were well formed when they were packed. */
export function isSegment(segment: unknown): segment is Segment {
  const [prefix, suffixes, checksum, bytes] = Array.isArray(segment) && segment.length === 4 ? segment : [];
  const hasShape = typeof prefix === 'string' && typeof suffixes === 'string' && tagOf(bytes) === 'ArrayBuffer';
  return hasShape && bytes.byteLength % 4 === 0 && checksum === checksumOf(prefix + suffixes, bytes);
}

function parseLine({ 3: buffer }: Segment, line: 0 | 1): unknown {
  const bytes = new Uint8Array(buffer);
  const end = bytes.indexOf(NEWLINE);
  return JSON.parse(new TextDecoder().decode(line ? bytes.subarray(end) : bytes.subarray(0, end)));
}

/** The values that JSON lacks are written as arrays, which no other value is. */
function toJson(wire: Wire): unknown {
  if (wire === undefined) return [];
  if (typeof wire === 'bigint') return [`${wire}`, 'n'];
  if (Object.is(wire, -0)) return ['-0'];
  return typeof wire === 'number' && !Number.isFinite(wire) ? [`${wire}`] : wire;
}

function fromJson(item: unknown): Wire {
  if (!Array.isArray(item)) return item as Wire;
  return item.length ? (item[1] ? BigInt : Number)(item[0]) : undefined;
}

/** 53 bits from two multiplicative hashes. Nobody chooses the input to collide, so it need not be cryptographic. */
export function checksumOf(name: string, bytes: ArrayBuffer): number {
  const state = Int32Array.of(1, 1);
  const characters = new Int32Array(name.length);
  for (let index = 0; index < name.length; index++) characters[index] = name.charCodeAt(index);
  mix(state, characters);
  mix(state, new Int32Array(bytes));
  return (state[1] >>> 11) * 2 ** 32 + (state[0] >>> 0);
}

/** The loop has a function to itself, so that the engine optimises it early. It runs over all data at every start. */
function mix(state: Int32Array, words: Int32Array): void {
  let low = state[0];
  let high = state[1];
  for (let index = 0; index < words.length; index++) {
    low = Math.imul(low ^ (low >>> 15) ^ words[index], 0x9e3779b1);
    high = Math.imul(high ^ (high >>> 13) ^ low, 0x85ebca6b);
  }
  state[0] = low;
  state[1] = high;
}
