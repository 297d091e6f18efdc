import { rawOf } from '../../core/observe/registry.ts';
import { Signal } from '../../core/signals/signal.ts';
import type { Call } from '../tree/call.ts';
import { APPLY_TO_CALL, afterChain } from './apply.ts';
import { DirectChanges } from './direct-changes.ts';
import { copyAttributes, emptyCall } from './recorded-calls.ts';
import { type AttributeSetters, settersFor } from './setters.ts';

interface Binding {
  /** All that the updater's methods have set so far. Its attributes stay until they are set again. */
  kept: Call;
  direct: DirectChanges;
  /** The units that have had it. Only the latest takes direct changes. */
  units: WeakSet<object>;
  latest: object | undefined;
  component: string;
}

/** Not a private field, since an updater in a state variable is a proxy. */
const bindings = new WeakMap<object, Binding>();

/** A modifier through which the app can also set attributes directly, with no state variable. */
export class AttributeUpdater {
  /** Undefined until a component has it. */
  get attribute(): AttributeSetters | undefined {
    const binding = bindings.get(rawOf(this));
    return binding?.direct.setters(binding.component);
  }

  initializeModifier(_instance: AttributeSetters): void {}

  applyNormalAttribute(_instance: AttributeSetters): void {}

  onComponentChanged(_instance: AttributeSetters): void {}

  updateConstructorParams(...args: unknown[]): AttributeSetters | undefined {
    bindings.get(rawOf(this))?.direct.setArguments(args);
    return this.attribute;
  }

  /** As on a device, `initializeModifier` runs for the first evaluation and `applyNormalAttribute` for later ones. */
  [APPLY_TO_CALL](call: Call, component: string): void {
    const known = bindings.get(rawOf(this));
    const unit = runningUnit();
    const binding = known ?? {
      kept: emptyCall(),
      direct: new DirectChanges(),
      units: new WeakSet(),
      latest: unit,
      component,
    };
    bindings.set(rawOf(this), binding);
    const setters = settersFor(component, binding.kept);
    if (unit && !binding.units.has(unit)) {
      binding.units.add(unit);
      [binding.latest, binding.component] = [unit, component];
      if (known) this.onComponentChanged(setters);
    }
    if (known) this.applyNormalAttribute(setters);
    else this.initializeModifier(setters);
    copyAttributes(binding.kept, call);
    if (unit === binding.latest) afterChain(call, () => binding.direct.layOver(call));
  }
}

/**
 * Identifies the component that is being evaluated, which a `Call` does not know. Each component has one observer, and
 * that becomes the only subscriber of a new signal that is read now. Undefined outside any component.
 */
function runningUnit(): object | undefined {
  const probe = new Signal();
  probe.track();
  return probe.subs?.sub;
}
