import { rawOf } from '../../core/observe/registry.ts';
import type { Attributes } from '../protocol.ts';
import { isSameData } from '../tree/translation.ts';
import { type AttributeSetters, partsOf } from './setters.ts';

/** A modifier with a method for each attribute. It records their calls, and repeats them on the component. */
class RecordingModifier {
  /** It is replaced and never changed, so that a state variable that holds the modifier sees each call. */
  recordedAttributes: Attributes = {};

  applyNormalAttribute(instance: AttributeSetters): void {
    for (const [name, args] of Object.entries(this.recordedAttributes)) instance[name](...args);
  }
}

export type ModifierClass = typeof RecordingModifier;

/** The class for a built-in component's attributes, or with '' for those that all have. */
export function modifierClass(component: string): ModifierClass {
  class Modifier extends RecordingModifier {}
  for (const name of partsOf(component).flatMap(({ attributes }) => attributes)) {
    Object.defineProperty(Modifier.prototype, name, { value: recorderOf(name), writable: true, configurable: true });
  }
  return Modifier;
}

function recorderOf(name: string): (this: RecordingModifier, ...args: unknown[]) => RecordingModifier {
  return function (...args) {
    const { [name]: before, ...others } = rawOf(this).recordedAttributes;
    // A modifier may set its own attributes while it is applied, which must not make its unit run for ever.
    if (!isSameData(before, args)) this.recordedAttributes = { ...others, [name]: args };
    return this;
  };
}
