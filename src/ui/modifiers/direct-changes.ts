import { Signal } from '../../core/signals/signal.ts';
import type { Attributes } from '../protocol.ts';
import type { Call } from '../tree/call.ts';
import { isSameData } from '../tree/translation.ts';
import { copyAttributes, emptyCall } from './recorded-calls.ts';
import { type AttributeSetters, settersFor } from './setters.ts';

/**
 * What the app has set on a component through an AttributeUpdater. The later change wins, wherever the updater is in
 * the chain: a direct one stands until the chain gives that attribute another value.
 */
export class DirectChanges {
  readonly #changed = new Signal();
  /** Those made since the component's unit last ran. */
  readonly #fresh = emptyCall();
  readonly #standing = emptyCall();
  /** What the chain gave the last time. */
  #underneath: Attributes = {};

  setters(component: string): AttributeSetters {
    return settersFor(component, this.#fresh, () => this.#changed.changed());
  }

  setArguments(args: unknown[]): void {
    this.#fresh.args(...args);
    this.#changed.changed();
  }

  /** Call it in the component's unit, once the chain has been evaluated. */
  layOver(call: Call): void {
    const standing = this.#standing.attributes;
    for (const name in standing) if (!isSameValue(this.#underneath[name], call.attributes[name])) delete standing[name];
    this.#underneath = { ...call.attributes };
    copyAttributes(this.#fresh, this.#standing);
    for (const name in this.#fresh.attributes) delete this.#fresh.attributes[name];
    copyAttributes(this.#standing, call);
    this.#changed.track();
  }
}

/** Each evaluation makes its handlers anew, which is no change. */
function isSameValue(...values: (unknown[] | undefined)[]): boolean {
  const [a, b] = values.map((args) => args?.filter((arg) => typeof arg !== 'function'));
  return isSameData(a, b);
}
