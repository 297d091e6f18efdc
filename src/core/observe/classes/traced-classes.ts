/** What the V2 decorators have declared about each class. */

import { prototypesOf } from './prototypes.ts';

export interface TracedClass {
  /** The names of the @Trace fields, inherited ones included. */
  readonly fields: ReadonlySet<unknown>;
  /**
   * Starts an instance's monitors and computed values. Undefined unless the class is, or extends, an @ObservedV2 one.
   */
  readonly start?: (instance: object) => void;
  /** Gives an instance its accessors, and returns its Observable. It is set whenever `start` is. */
  readonly observe?: (instance: object) => unknown;
}

type V2Hooks = Required<Omit<TracedClass, 'fields'>>;

const ownFields = new WeakMap<object, Set<string>>();
const hooksByClass = new WeakMap<object, V2Hooks>();
let byPrototype = new WeakMap<object, TracedClass>();

const UNTRACED: TracedClass = { fields: new Set() };

export function declareTracedField(prototype: object, field: string): void {
  ownFields.set(prototype, (ownFields.get(prototype) ?? new Set<string>()).add(field));
  byPrototype = new WeakMap();
}

export function declareV2Class(prototype: object, hooks: V2Hooks): void {
  hooksByClass.set(prototype, hooks);
  byPrototype = new WeakMap();
}

export function isDeclaredV2(prototype: object): boolean {
  return hooksByClass.has(prototype);
}

export function tracedClassOf(instance: object): TracedClass {
  const prototype: object | null = Object.getPrototypeOf(instance);
  if (!prototype) return UNTRACED;
  let traced = byPrototype.get(prototype);
  if (!traced) {
    const chain = prototypesOf(instance);
    const fields = new Set(chain.flatMap((each) => [...(ownFields.get(each) ?? [])]));
    traced = { fields, ...chain.map((each) => hooksByClass.get(each)).find(Boolean) };
    byPrototype.set(prototype, traced);
  }
  return traced;
}

export function isV2Instance(value: object): boolean {
  return tracedClassOf(value).start !== undefined;
}
