/** Starts an object's monitors and computed values (its reactions), a microtask after the object is made. */

import type { Cancel } from '../base/platform.ts';
import { ignore } from '../base/waiting.ts';
import { currentContext } from '../binding/current-context.ts';
import { prototypesOf } from '../observe/classes/prototypes.ts';

export interface Declared {
  /** The decorated member. A subclass's declaration on a member of the same name replaces this one. */
  member: string;
  /** Within one class, a later declaration with the same `purpose` replaces this one. */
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
    if (started.has(instance)) startReactions(instance);
  };
  // For an object made in a write scope, start only once the scope's writes have taken effect. They are part of the
  // object's initial state, and monitors must not report them as changes.
  const { scope, scopesEnded } = currentContext().replica;
  scope?.addEffect({ undo: ignore, redo: start });
  if (!scope) waiting.add(start);
  Promise.resolve(scope && scopesEnded).then(start);
}

/** Keeps the reactions of an object that has just been made from starting. */
export function cancelReactions(instance: object): void {
  started.delete(instance);
}

/**
 * Starts all waiting reactions now. A new component calls this, so that its objects see what `aboutToAppear` writes.
 */
export function startWaitingReactions(): void {
  for (const start of waiting) start();
}

/** Starts an object's reactions now, and returns the way to stop them, which a component does when it ends. */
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
