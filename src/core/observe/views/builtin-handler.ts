import { finishWrite } from '../../signals/write-end.ts';
import { writeEntry } from '../access.ts';
import { warnOfExtraFields } from '../class-warnings.ts';
import { inheritedProperty } from '../classes/prototypes.ts';
import type { Observable } from '../observable.ts';
import { observableBehind, observableOf } from '../registry.ts';
import { ANYTHING, V1_NOTICE } from '../signal-names.ts';
import { ObjectHandler } from './object-handler.ts';

/** Stands in for a built-in method when it is called on a proxy. */
export type Replacement = (target: Observable, ...args: never[]) => unknown;

export type BuiltinMethod = (this: unknown, ...args: never[]) => unknown;

/** Turns replacements into methods, and pairs each with the built-in method that it replaces. */
export function replacing(
  prototype: object,
  replacements: Record<string, Replacement>,
): [BuiltinMethod, BuiltinMethod][] {
  // On Vue's proxy of an array, run the built-in method. Going straight to our array would hide the write from Vue.
  const find = prototype === Array.prototype ? observableOf : observableBehind;
  return Object.entries(replacements)
    .filter(([name]) => name in prototype)
    .map(([name, replacement]) => {
      const builtin: BuiltinMethod = Reflect.get(prototype, name);
      function method(this: unknown, ...args: never[]): unknown {
        const target = find(this);
        return target ? replacement(target, ...args) : builtin.apply(this, args);
      }
      return [builtin, method];
    });
}

/** A replacement for each of a prototype's methods. */
export function forEachMethod(
  prototype: object,
  replace: (method: (...args: never[]) => unknown, name: string) => Replacement,
): Record<string, Replacement> {
  return Object.fromEntries(
    Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([name, { value }]) => name !== 'constructor' && typeof value === 'function')
      .map(([name, { value }]) => [name, replace(value, name)]),
  );
}

/** What the proxies of Array, Map, Set and Date have in common. */
export abstract class BuiltinHandler extends ObjectHandler {
  protected abstract replacementFor(builtin: unknown): BuiltinMethod | undefined;

  protected override getInherited(raw: object, key: string | symbol, proxy: object): unknown {
    return this.replacementFor(inheritedProperty(raw, key)?.value) ?? super.getInherited(raw, key, proxy);
  }

  /**
   * Writes a field that a subclass added. It is observed but not sent, since only a collection's contents are shared.
   */
  protected override write(key: string, value: unknown): void {
    writeEntry(this.observable.raw, 'object', key, value);
    if (this.observable.sharing) warnOfExtraFields(this.observable.raw);
    for (const signal of [key, ANYTHING, V1_NOTICE]) this.observable.audience?.changed(signal, false);
    finishWrite();
  }
}
