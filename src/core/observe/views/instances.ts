/** Makes the Observables of V2 instances, which have accessors in place of a proxy. */

import { ABSENT } from '../../base/identity.ts';
import { kindOf } from '../access.ts';
import { copiedFields, linkInstance, mirrorField, unseenFields } from '../accessors.ts';
import { Observable, type ViewFactory } from '../observable.ts';
import { observables } from '../registry.ts';
import { createView, exposeChild } from './factory.ts';
import { expectVue } from './vue-receivers.ts';

const instanceViews: ViewFactory = { createView, exposeChild, mirrorField, absorbFields };

/** Observes an object through accessors. A collection keeps its own observable, for its contents, beside this one. */
export function observeInstance(instance: object): Observable {
  const observable = new Observable(Object.create(Object.getPrototypeOf(instance)), 'object', instanceViews, instance);
  if (kindOf(instance) === 'object') observables.set(instance, observable).set(observable.raw, observable);
  for (const [name, value] of copiedFields(instance)) observable.apply(name, value);
  linkInstance(instance, observable, observeInstance);
  observable.absorbFields();
  expectVue(observable.raw);
  return observable;
}

function absorbFields(observable: Observable): void {
  const instance = observable.instance as object;
  // The items of an Array subclass are no fields.
  const isField = (name: string): boolean => !Array.isArray(instance) || observable.isTraced(name);
  const unseen = unseenFields(instance, observable.raw, isField);
  for (const [name, value] of unseen) {
    // As on a device, a traced field cannot be deleted.
    const stays = value === ABSENT && observable.isTraced(name);
    if (!stays) observable.apply(name, value);
    mirrorField(instance, name, stays || value !== ABSENT);
  }
  if (unseen.length) observable.sharing?.recheck(observable);
}
