/**
 * `enableProvideConsumeCrossing`. A consumer in a BuilderNode starts with its default, since it is built before it has
 * a place. While the node is under a provider the two variables mirror each other, and afterwards the default is back.
 */

import { isObject } from '../../core/base/identity.ts';
import type { Cancel } from '../../core/base/platform.ts';
import { ignore } from '../../core/base/waiting.ts';
import { untracked } from '../../core/signals/signal.ts';
import { CustomView } from '../structs/custom-view.ts';
import { keyOf, type StructField, type Variable } from '../structs/field.ts';
import type { Instance } from '../structs/instance.ts';
import { type ComponentPlugin, componentPlugins } from '../structs/plugins.ts';
import { Subscriber } from '../structs/state-variable.ts';
import { badComponent, fieldsOf } from '../structs/struct.ts';
import type { View } from '../tree/view.ts';
import { BuilderRoot, emptyComponent } from './builder-root.ts';

interface Connection {
  provider: Variable;
  /** The consumer's value before it was connected. */
  own: unknown;
  stop: Cancel;
}

const KEY_PREFIXES: Record<string, string> = { Consume: 'V1', Consumer: 'V2' };

/** By consumer. */
const connections = new WeakMap<Variable, Connection>();

const crossing: ComponentPlugin = { initialised: connectConsumers, presenceChanged: connectConsumers };

export function addCrossing(): void {
  componentPlugins.add(crossing);
}

function connectConsumers(view: CustomView): void {
  const { instance } = view;
  if (!instance || view.isDestroyed || !view.closest(BuilderRoot)) return;
  for (const field of fieldsOf(view.type).filter(({ kind }) => kind.name in KEY_PREFIXES)) {
    const key = `${KEY_PREFIXES[field.kind.name]} ${keyOf(field)}`;
    if (instance.findProvided(key)) continue;
    view.guard(() => untracked(() => connect(instance, field, providerBeyond(view, key))), field.name);
  }
}

function providerBeyond(view: View, key: string): Variable | undefined {
  const root = view.closest(BuilderRoot);
  const place = root?.options.enableProvideConsumeCrossing && root.parent;
  if (!place) return undefined;
  const host = place.closest(CustomView)?.instance;
  return emptyComponent(view.scene, host).findProvided(key) ?? providerBeyond(place, key);
}

function connect(instance: Instance, field: StructField, provider: Variable | undefined): void {
  const consumer = instance.variables.get(field.name) as Variable;
  const before = connections.get(consumer);
  if (before?.provider === provider) return;
  before?.stop();
  connections.delete(consumer);
  const own = before ? before.own : consumer.get();
  if (provider && field.kind.name === 'Consume' && !mayShareType(own, provider.get())) {
    // The pair is recorded, with nothing mirrored, so that the mismatch is reported only once.
    connections.set(consumer, { provider, own, stop: ignore });
    consumer.set(own);
    throw badComponent(`This @Consume and the @Provide ${keyOf(field)} differ in type. Give them the same type.`);
  }
  if (provider) {
    const mirrors = [mirror(provider, consumer), mirror(consumer, provider)];
    const stop = (): void => {
      for (const each of mirrors) each.stop();
    };
    connections.set(consumer, { provider, own, stop });
    instance.releases.push(stop);
  }
  consumer.set(provider ? provider.get() : own);
}

/** Only the values are known here. An empty one, or an instance of a subclass, may still be of the declared type. */
function mayShareType(a: unknown, b: unknown): boolean {
  if ([a, b].some((value) => value === undefined || value === null)) return true;
  if (!isObject(a) || !isObject(b)) return typeof a === typeof b;
  const isKindOf = (value: object, other: object): boolean => !other.constructor || value instanceof other.constructor;
  return isKindOf(a, b) || isKindOf(b, a);
}

function mirror(from: Variable, to: Variable): Subscriber {
  const subscriber: Subscriber = new Subscriber(
    () => from.get(),
    () => to.set(subscriber.value),
  );
  return subscriber;
}
