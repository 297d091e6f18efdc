import { badArgument } from '../../core/base/errors.ts';
import { isObject } from '../../core/base/identity.ts';
import { Call } from '../tree/call.ts';
import { settersFor } from './setters.ts';

/** By the state's name in `stateStyles`. */
const STATE_METHODS = {
  hovered: 'applyHoveredAttribute',
  pressed: 'applyPressedAttribute',
  focused: 'applyFocusedAttribute',
  disabled: 'applyDisabledAttribute',
  selected: 'applySelectedAttribute',
};

/** A modifier that has this method is given the call, in place of a run of its `applyNormalAttribute`. */
export const APPLY_TO_CALL: unique symbol = /* @__PURE__ */ Symbol();

/** What modifiers have left to do until the rest of their chain has been evaluated. */
const finishers = new WeakMap<Call, (() => void)[]>();

export function afterChain(call: Call, finish: () => void): void {
  finishers.set(call, [...(finishers.get(call) ?? []), finish]);
}

/** The last link of each chain that has a modifier. */
export function finishModifiers(call: Call): void {
  for (const finish of finishers.get(call)?.splice(0) ?? []) finish();
}

/**
 * `.attributeModifier(modifier)`. It runs in the component's unit, which so follows all that the modifier reads. The
 * attributes of every state are gathered now, so that the page can change state without asking the worker.
 */
export function applyModifier(call: Call, component: string, modifier: unknown): void {
  if (modifier === undefined || modifier === null) return;
  if (!isObject(modifier)) throw badArgument('The argument of attributeModifier', 'an AttributeModifier', modifier);
  const run = (method: string | symbol, ...args: unknown[]): unknown =>
    Reflect.get(modifier, method)?.apply(modifier, args);

  if (APPLY_TO_CALL in modifier) run(APPLY_TO_CALL, call, component);
  else run('applyNormalAttribute', settersFor(component, call));

  for (const [state, method] of Object.entries(STATE_METHODS).filter(([, method]) => method in modifier)) {
    const inState = new Call(call.self);
    run(method, settersFor(component, inState));
    const { args: _, ...attributes } = inState.attributes;
    call.set('stateStyles', { ...(call.attributes.stateStyles?.[0] as object), [state]: attributes });
  }
}
