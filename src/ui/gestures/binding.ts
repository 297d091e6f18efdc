/** The attributes that bind gestures. Each adds to the component's gestures, and none replaces an earlier one. */

import { checkFunction } from '../../core/base/errors.ts';
import type { Call } from '../tree/call.ts';
import { GesturePriority } from './enums.ts';
import { Gesture } from './gesture.ts';
import type { GestureEntry, Precedence } from './protocol.ts';

interface UIGestureEvent {
  addGesture(gesture: unknown, priority?: number, mask?: number): void;
  addParallelGesture(gesture: unknown, mask?: number): void;
  removeGestureByTag(tag: string): void;
  clearGestures(): void;
}

function bind(call: Call, boundBy: Precedence, given: unknown, mask: unknown, removedTags?: string[]): void {
  const entries = (call.attributes.gesture ?? []) as GestureEntry[];
  const checked = Gesture.checked(given, `The argument of ${boundBy}`);
  if (!checked) return;
  Gesture.listIn(entries, checked, { boundBy, mask }, removedTags);
  call.set('gesture', ...entries);
}

export function gesture(call: Call, given: unknown, mask?: number): void {
  bind(call, 'gesture', given, mask);
}

export function priorityGesture(call: Call, given: unknown, mask?: number): void {
  bind(call, 'priorityGesture', given, mask);
}

export function parallelGesture(call: Call, given: unknown, mask?: number): void {
  bind(call, 'parallelGesture', given, mask);
}

export function gestureModifier(call: Call, modifier?: { applyGesture(event: UIGestureEvent): void }): void {
  if (!modifier) return;
  checkFunction(modifier.applyGesture, "A gestureModifier's applyGesture");
  const added: [boundBy: Precedence, gesture: unknown, mask: unknown, removedTags: string[]][] = [];
  modifier.applyGesture({
    addGesture(given, priority, mask) {
      added.push([priority === GesturePriority.PRIORITY ? 'priorityGesture' : 'gesture', given, mask, []]);
    },
    addParallelGesture: (given, mask) => added.push(['parallelGesture', given, mask, []]),
    removeGestureByTag(tag) {
      for (const [, , , removedTags] of added) removedTags.push(tag);
    },
    clearGestures: () => added.splice(0),
  });
  for (const each of added) bind(call, ...each);
}
