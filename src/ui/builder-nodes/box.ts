import { Signal } from '../../core/signals/signal.ts';
import { addBuilderPlaces, copyAttributes } from '../modifiers/recorded-calls.ts';
import { type AttributeSetters, settersFor } from '../modifiers/setters.ts';
import { BuiltIn } from '../tree/built-in.ts';
import { Call } from '../tree/call.ts';
import type { View } from '../tree/view.ts';

/**
 * The component that a FrameNode is drawn as, with what the app has set on it. It holds no reference to that FrameNode,
 * which could otherwise never be collected.
 */
export class Box {
  readonly type: string;
  readonly #Unit: typeof BuiltIn;
  readonly #recorded = new Call(undefined);
  readonly #changed = new Signal();

  constructor(type: string, Unit: typeof BuiltIn = BuiltIn) {
    this.type = type;
    this.#Unit = Unit;
  }

  /** For the attributes of `component`, or with '' for those that all have. */
  setters(component: string): AttributeSetters {
    return settersFor(component, this.#recorded, () => this.#changed.changed());
  }

  setArguments(args: unknown[], builderPlaces: string[]): void {
    this.#recorded.args(...args);
    addBuilderPlaces(this.#recorded, builderPlaces);
    this.#changed.changed();
  }

  mountIn(parent: View): View {
    return new this.#Unit(parent, this.type, undefined, (call) => {
      this.#changed.track();
      copyAttributes(this.#recorded, call);
    }).mount();
  }
}
