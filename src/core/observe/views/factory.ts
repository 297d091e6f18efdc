/** Makes Observables and their views. Nested objects get theirs lazily, when the app first reads them. */

import { isObject } from '../../base/identity.ts';
import { hasValueKeys, type Kind } from '../../base/kinds.ts';
import { canProxy, kindOf } from '../access.ts';
import { tracedClassOf } from '../classes/traced-classes.ts';
import { Observable, Tracing, type ViewFactory } from '../observable.ts';
import { isV1Proxy, observableOf, observables } from '../registry.ts';
import { ArrayHandler } from './array-handler.ts';
import { CollectionHandler } from './collection-handler.ts';
import { createDateView } from './date-view.ts';
import { ObjectHandler } from './object-handler.ts';
import { viewForCaller } from './raw-this.ts';

const views: ViewFactory = { createView, exposeChild };

export function observe(raw: object, kind: Kind): Observable {
  let observable = observables.get(raw);
  if (!observable) {
    const observeInstance = kind === 'object' ? tracedClassOf(raw).observe : undefined;
    observable = (observeInstance?.(raw) as Observable | undefined) ?? new Observable(raw, kind, views);
    observables.set(raw, observable);
  }
  return observable;
}

/** Undefined for primitives and for the kinds that cannot be observed. */
export function observableFor(value: unknown): Observable | undefined {
  if (!isObject(value)) return undefined;
  const known = observables.get(value);
  if (known) return known;
  const kind = kindOf(value);
  return kind && canProxy(kind) ? observe(value, kind) : undefined;
}

/** A value as a V1 store holds it. */
export function viewOf(value: unknown): unknown {
  const observable = observableFor(value)?.primary;
  if (observable) observable.isV1 = true;
  return observable?.view ?? value;
}

/** A value as a V2 variable holds it. */
export function tracedViewOf(value: unknown): unknown {
  const observable = isObject(value) && hasContents(value) ? observableFor(value)?.primary : undefined;
  if (observable?.tracing === Tracing.None) observable.tracing = Tracing.Contents;
  return observable?.view ?? value;
}

/** The proxy of an object, or what stands in for one. */
export function createView(observable: Observable): object {
  const { raw, kind } = observable;
  if (kind === 'date' && Object.getPrototypeOf(raw) === Date.prototype) return createDateView(raw as Date);
  const Handler = kind === 'object' ? ObjectHandler : kind === 'array' ? ArrayHandler : CollectionHandler;
  return new Proxy(raw, new Handler(observable));
}

/** Everything under a shared or recorded object is observed. Under any other, only what a device would observe is. */
export function exposeChild(holder: Observable, value: object, key: unknown): unknown {
  const tracing = tracingUnder(holder, value, key);
  const child = holder.sharing || tracing || holder.recorders ? observableFor(value)?.primary : undefined;
  if (!child) return value;
  child.sharing ??= holder.sharing;
  if (holder.recorders) child.recorders ??= [];
  if (tracing > child.tracing && canProxy(child.kind) && !child.isV2Object) child.tracing = tracing;
  child.trackIfUnproxied();
  return viewForCaller(child);
}

function tracingUnder(holder: Observable, child: object, key: unknown): Tracing {
  if (holder.tracing === Tracing.Deep) return Tracing.Deep;
  if (holder.tracing === Tracing.Compatible) return isV1Proxy(child) ? Tracing.Compatible : Tracing.None;
  return !hasValueKeys(holder.kind) && holder.isTraced(key) && hasContents(child) ? Tracing.Contents : Tracing.None;
}

/** True for an Array, Map, Set or Date. */
function hasContents(value: object): boolean {
  const kind = observableOf(value)?.kind ?? kindOf(value);
  return kind !== 'object' && canProxy(kind);
}
