/** The life of monitors and computed values: from a microtask after their object is made until it is collected. */

import type { Cancel } from '../base/platform.ts';
import { ignore } from '../base/waiting.ts';
import { currentContext } from '../binding/current-context.ts';
import { prototypesOf } from '../observe/classes/prototypes.ts';

export interface Declared {
  /** A subclass's member of the same name takes its place. */
  member: string;
  /** So does a later one of the same class with the same `purpose`. */
  purpose: string;
  isComputed: boolean;
  start(owner: object): Cancel;
}

const declaredByClass = new WeakMap<object, Map<string, Declared>>();
const started = new WeakSet<object>();
const waiting = new Set<() => void>();

/** `holder` is a prototype, or for a static member the class. */
export function declareReaction(holder: object, declared: Declared): void {
  if (typeof holder === 'function') {
    Promise.resolve().then(() => declared.start(holder));
    return;
  }
  declaredByClass.set(holder, (declaredByClass.get(holder) ?? new Map()).set(declared.purpose, declared));
}

export function startReactionsSoon(instance: object): void {
  if (started.has(instance) || !prototypesOf(instance).some((prototype) => declaredByClass.has(prototype))) return;
  started.add(instance);
  let hasStarted = false;
  const start = (): void => {
    if (hasStarted) return;
    hasStarted = true;
    waiting.delete(start);
    startReactions(instance);
  };
  // What a transaction writes to an object that it has made belongs to the baseline, but shows only on commit.
  const { scope, scopesEnded } = currentContext().replica;
  scope?.addEffect({ undo: ignore, redo: start });
  if (!scope) waiting.add(start);
  Promise.resolve(scope && scopesEnded).then(start);
}

/** A new component does this, so that the objects in its fields hear of what its `aboutToAppear` writes. */
export function startWaitingReactions(): void {
  for (const start of waiting) start();
}

/** A component does this at once, and stops them when it ends. */
export function startReactions(instance: object): Cancel {
  const computedFirst = declaredFor(instance).sort((a, b) => Number(b.isComputed) - Number(a.isComputed));
  const stops = computedFirst.map((each) => each.start(instance));
  return () => {
    for (const stop of stops) stop();
  };
}

function declaredFor(instance: object): Declared[] {
  let all: Declared[] = [];
  for (const prototype of prototypesOf(instance).reverse()) {
    const own = [...(declaredByClass.get(prototype)?.values() ?? [])];
    all = [...all.filter(({ member }) => !own.some((each) => each.member === member)), ...own];
  }
  return all;
}
