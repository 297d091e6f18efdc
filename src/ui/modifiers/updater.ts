import { rawOf } from '../../core/observe/registry.ts';
import { Signal } from '../../core/signals/signal.ts';
import { Call } from '../tree/call.ts';
import { APPLY_TO_CALL } from './apply.ts';
import { type AttributeSetters, settersFor } from './setters.ts';

interface Binding {
  component: string;
  /** All that has been set so far. An updater's attributes stay until they are set again. */
  kept: Call;
  /** What the app has set directly since the component's unit last ran. */
  direct: Call;
  changed: Signal;
}

/** Not a private field, since an updater in a state variable is a proxy. */
const bindings = new WeakMap<object, Binding>();

/** A modifier through which the app can also set attributes directly, with no state variable. */
export class AttributeUpdater {
  /** Undefined until a component has it. */
  get attribute(): AttributeSetters | undefined {
    const binding = bindings.get(rawOf(this));
    return binding && settersFor(binding.component, binding.direct, () => binding.changed.changed());
  }

  initializeModifier(_instance: AttributeSetters): void {}

  applyNormalAttribute(_instance: AttributeSetters): void {}

  updateConstructorParams(...args: unknown[]): AttributeSetters | undefined {
    const binding = bindings.get(rawOf(this));
    binding?.direct.args(...args);
    binding?.changed.changed();
    return this.attribute;
  }

  /** As on a device, `initializeModifier` runs for the first evaluation and `applyNormalAttribute` for later ones. */
  [APPLY_TO_CALL](call: Call, component: string): void {
    const known = bindings.get(rawOf(this));
    const binding = known ?? { component, kept: emptyCall(), direct: emptyCall(), changed: new Signal() };
    const { kept, direct } = binding;
    bindings.set(rawOf(this), binding);
    if (known) this.applyNormalAttribute(settersFor(component, kept));
    else this.initializeModifier(settersFor(component, kept));
    copyAttributes(direct, kept);
    for (const name in direct.attributes) delete direct.attributes[name];
    copyAttributes(kept, call);
    binding.changed.track();
  }
}

/** It has no arguments either, so that it leaves the component's own alone. */
function emptyCall(): Call {
  const call = new Call(undefined);
  delete call.attributes.args;
  return call;
}

function copyAttributes(from: Call, to: Call): void {
  to.builders(...from.builderPlaces.filter((place) => !to.builderPlaces.includes(place)));
  for (const [name, args] of Object.entries(from.attributes)) {
    if (name === 'args') to.args(...args);
    else to.set(name, ...args);
  }
}
