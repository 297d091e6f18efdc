/** How values are encoded for messages and for the disk: primitives as they are, objects as ids of flat definitions. */

import { bytesDiffer } from '../base/bytes.ts';
import { ID_MARK, type Id, type Kind } from '../base/kinds.ts';

/** A primitive or an id. Only the one entry of an opaque value is a real object. */
export type Wire = string | number | bigint | boolean | null | undefined | object;

/** Identities of an array's items: a list of them, or the first of a consecutive run. */
export type ElementIds = number | number[];

/** One object. `contents` is an array's items, or for any other kind its keys and values, alternating. */
export type Definition = [id: Id, kind: Kind, className: string, contents: Wire[], elementIds: ElementIds];

export function isId(wire: unknown): wire is Id {
  return typeof wire === 'string' && wire[0] === ID_MARK && wire[1] !== ID_MARK;
}

export function encodePrimitive(value: unknown): Wire {
  return typeof value === 'string' && value[0] === ID_MARK ? ID_MARK + value : (value as Wire);
}

export function decodePrimitive(wire: Wire): unknown {
  return typeof wire === 'string' && wire[0] === ID_MARK ? wire.slice(1) : wire;
}

/** Opaque values are compared by their bytes: each context has its own copy, and only binary ones can change. */
export function isSameWire(a: Wire, b: Wire): boolean {
  return a && b && typeof a === 'object' && typeof b === 'object' ? !bytesDiffer(a, b) : Object.is(a, b);
}

/** Roughly how many bytes some encoded data takes. */
export function sizeOf(data: unknown): number {
  if (typeof data === 'string') return data.length;
  if (typeof data !== 'object') return 8;
  if (Array.isArray(data)) return data.reduce((sum: number, item) => sum + sizeOf(item), 8);
  const binary = data as { byteLength?: number; size?: number } | null | undefined;
  return binary?.byteLength ?? binary?.size ?? 8;
}
