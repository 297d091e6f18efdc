/** What the V2 decorators have declared about each class. */

import { prototypesOf } from './prototypes.ts';

export interface TracedClass {
  /** The names of the @Trace fields, inherited ones included. */
  readonly fields: ReadonlySet<unknown>;
  /**
   * Starts an instance's monitors and computed values. Undefined unless the class is, or extends, an @ObservedV2 one.
   */
  readonly start: ((instance: object) => void) | undefined;
}

const ownFields = new WeakMap<object, Set<string>>();
const starters = new WeakMap<object, TracedClass['start']>();
let byPrototype = new WeakMap<object, TracedClass>();

const UNTRACED: TracedClass = { fields: new Set(), start: undefined };

export function declareTracedField(prototype: object, field: string): void {
  ownFields.set(prototype, (ownFields.get(prototype) ?? new Set<string>()).add(field));
  byPrototype = new WeakMap();
}

export function declareV2Class(prototype: object, start: (instance: object) => void): void {
  starters.set(prototype, start);
  byPrototype = new WeakMap();
}

export function isDeclaredV2(prototype: object): boolean {
  return starters.has(prototype);
}

export function tracedClassOf(instance: object): TracedClass {
  const prototype: object | null = Object.getPrototypeOf(instance);
  if (!prototype) return UNTRACED;
  let traced = byPrototype.get(prototype);
  if (!traced) {
    const chain = prototypesOf(instance);
    const fields = new Set(chain.flatMap((each) => [...(ownFields.get(each) ?? [])]));
    traced = { fields, start: chain.map((each) => starters.get(each)).find(Boolean) };
    byPrototype.set(prototype, traced);
  }
  return traced;
}

export function isV2Instance(value: object): boolean {
  return tracedClassOf(value).start !== undefined;
}
