/**
 * A class has no schema, so its defaults stand in for one. A record notes the shape that each field's default had,
 * which tells a field that was retyped from one that has always held values of several types.
 */

import { isObject } from '../../base/identity.ts';
import { KINDS } from '../../base/kinds.ts';
import { pathStep } from '../../base/paths.ts';
import { declaredTypeOf } from '../../decorators/type.ts';
import type { Graph } from '../../graph/graph.ts';
import type { Wire } from '../../graph/wire.ts';
import { keysOf, kindOf, readEntry } from '../../observe/access.ts';
import { classNameOf, nameOf } from '../../observe/classes/names.ts';
import { inheritedProperty } from '../../observe/classes/prototypes.ts';
import { tracedClassOf } from '../../observe/classes/traced-classes.ts';
import { observableOf, rawOf } from '../../observe/registry.ts';

/** Shapes by label. A label is a field's path from the stored object, or from an instance that `@Type` makes. */
export type Shapes = Map<string, string>;

/** A default of null or undefined says nothing about the field's type. */
const ANY = 'null';
const PRIMITIVES: readonly string[] = ['string', 'number', 'boolean', 'bigint'];

/** Every type that a shape or a stored value can have. */
export const TYPES: readonly string[] = [ANY, ...PRIMITIVES, ...KINDS];

/** A label holds its whole path. Without a limit, the labels of a long chain of objects would take quadratic space. */
const MAX_LABEL = 1000;
/** Stands for every longer label, and has no shape. */
const TOO_DEEP = '…';

export function fieldLabel(owner: string, field: string): string {
  return owner === TOO_DEEP || owner.length > MAX_LABEL ? TOO_DEEP : owner + pathStep('object', field);
}

/** The label under which the name of a field's `@Type` class is noted. */
export function declaredTypeLabel(field: string): string {
  return `${field}@Type`;
}

/** Notes the shape of `root` under `label`, and those of the fields under it. The contents of collections have none. */
export function addShapes(shapes: Shapes, label: string, root: unknown): void {
  const seen = new Set<object>();
  const pending: [string, unknown][] = [[label, root]];
  for (const [path, value] of pending) {
    if (path === TOO_DEEP) continue;
    shapes.set(path, shapeOf(value));
    const raw = rawOf(value);
    if (!isObject(raw) || kindOf(raw) !== 'object' || seen.has(raw)) continue;
    seen.add(raw);
    observableOf(raw)?.absorbFields();
    for (const field of keysOf(raw, 'object') as string[]) {
      pending.push([fieldLabel(path, field), readEntry(raw, 'object', field)]);
      const type = declaredTypeOf(raw, field);
      if (type) shapes.set(declaredTypeLabel(fieldLabel(path, field)), nameOf(type));
    }
  }
}

/** A type, and for an object its class's name after a space. */
export function shapeOf(value: unknown): string {
  if (!isObject(value)) return primitiveType(value);
  return `${kindOf(rawOf(value))} ${classNameOf(value)}`.trim();
}

function primitiveType(value: unknown): string {
  return value === null || value === undefined ? ANY : typeof value;
}

export function typeOfShape(shape: string): string {
  return shape.split(' ')[0];
}

export function classOfShape(shape: string | undefined): string | undefined {
  return shape?.slice(typeOfShape(shape).length + 1);
}

export function typeOfStored(graph: Graph, stored: Wire): string {
  return graph.nodeOf(stored)?.kind ?? primitiveType(stored);
}

/**
 * Whether a stored value of type `stored` suits a field whose default has `shape`, and had `before` if that is known.
 */
export function fits(stored: string, shape: string, before: string | undefined): boolean {
  const wanted = typeOfShape(shape);
  if (wanted === ANY || wanted === stored) return true;
  if (before !== undefined) return wanted === typeOfShape(before);
  // The field's earlier shape is unknown, so a primitive is allowed to stand in for one of another type.
  return stored === ANY || (PRIMITIVES.includes(stored) && PRIMITIVES.includes(wanted));
}

/** Whether a field's default has become null, which any value fits, after having had a type. */
export function isOpenAgain(shape: string, before: string | undefined): boolean {
  return shape === ANY && before !== undefined && before !== ANY;
}

/** Whether the class has a method or an accessor of that name. */
export function isCode(instance: object, name: string): boolean {
  const { get, value } = inheritedProperty(instance, name) ?? {};
  const isOwnCode = (get !== undefined || typeof value === 'function') && !(name in Object.prototype);
  return isOwnCode && !tracedClassOf(instance).fields.has(name);
}
