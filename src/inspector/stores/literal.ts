/** Values as the editor has them: JSON, and at the top level the few primitives and the Date that JSON lacks. */

import { messageOf } from '../../core/base/errors.ts';
import type { Graph } from '../../core/graph/graph.ts';
import { List, type Node } from '../../core/graph/nodes.ts';
import { decodePrimitive, isId, type Wire } from '../../core/graph/wire.ts';

const MAX_LENGTH = 100_000;
const MAX_DEPTH = 50;
const WORDS = new Map([undefined, NaN, Infinity, -Infinity].map((value) => [String(value), value]));

export function parseLiteral(input: string): unknown {
  const text = input.trim();
  if (WORDS.has(text)) return WORDS.get(text);
  if (/^-?\d+n$/.test(text)) return BigInt(text.slice(0, -1));
  const date = /^Date\("(.*)"\)$/.exec(text)?.[1];
  if (date !== undefined) return parseDate(date);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`That is not JSON. Text needs double quotes, as in "five". (${messageOf(error)})`);
  }
}

function parseDate(text: string): Date {
  if (Number.isNaN(Date.parse(text))) throw new Error('That is not a date. Write one as Date("2030-01-31T12:00:00Z").');
  return new Date(text);
}

/** Undefined if the text would be too long, or would not give the same value back. */
export function toLiteral(graph: Graph, wire: Wire): string | undefined {
  const node = graph.nodeOf(wire);
  if (node?.kind === 'date' && !node.className && !(node instanceof List)) {
    return `Date("${new Date(node.get('time') as number).toJSON() ?? ''}")`;
  }
  if (typeof wire === 'bigint') return `${wire}n`;
  if (typeof wire !== 'string') return Object.is(wire, -0) ? '-0' : String(wire);
  return fitsJson(graph, wire) ? JSON.stringify(toPlain(graph, wire), undefined, 2) : undefined;
}

function fitsJson(graph: Graph, root: Wire): boolean {
  const seen = new Set<Node>();
  let room = MAX_LENGTH;
  const fits = (wire: Wire, depth: number): boolean => {
    room -= 2 * depth + String(wire).length;
    if (room < 0 || depth > MAX_DEPTH) return false;
    if (typeof wire === 'number') return Number.isFinite(wire) && !Object.is(wire, -0);
    if (!isId(wire)) return wire !== undefined && typeof wire !== 'bigint';
    const node = graph.nodeOf(wire);
    if (!node || node.className || seen.has(node)) return false;
    seen.add(node);
    if (node instanceof List) return node.values.every((item) => fits(item, depth + 1));
    if (node.kind !== 'object') return false;
    for (const [key, value] of node.entries) {
      room -= String(key).length;
      if (!fits(value, depth + 1)) return false;
    }
    return true;
  };
  return fits(root, 0);
}

function toPlain(graph: Graph, wire: Wire): unknown {
  const node = graph.nodeOf(wire);
  if (!node) return decodePrimitive(wire);
  if (node instanceof List) return node.values.map((item) => toPlain(graph, item));
  return Object.fromEntries(Array.from(node.entries, ([key, value]) => [key, toPlain(graph, value)]));
}
