/** Two attributes mean more than their last value, so compiled code sets them through these. */

import { isObject } from '../../core/base/identity.ts';
import type { Call } from '../tree/call.ts';

/** The arguments of `animation`, as they are sent: one for each time that it stands in the chain. */
export interface Coverage {
  /** The attributes that stand between it and the one before. */
  covers: string[];
  /** An `AnimateParam`. Without one they do not animate. */
  param: unknown;
}

export function animation(call: Call, param: unknown): void {
  const earlier = (call.attributes.animation ?? []) as Coverage[];
  const taken = ['args', 'animation', ...earlier.flatMap(({ covers }) => covers)];
  const covers = Object.keys(call.attributes).filter((name) => !taken.includes(name));
  call.set('animation', ...earlier, { covers, param });
}

/** The older options add up, so that one can be for insertion and another for deletion. */
export function transition(call: Call, ...args: unknown[]): void {
  const areOptions = (value: unknown): boolean => isObject(value) && !('appear' in value);
  const earlier = call.attributes.transition ?? [];
  call.set('transition', ...(areOptions(earlier[0]) && areOptions(args[0]) ? earlier : []), ...args);
}
