import { components, groups, type Part } from '../parts.ts';
import { logOnce } from '../structs/log-once.ts';
import type { Call } from '../tree/call.ts';
import * as workerAttributes from '../worker-attributes.ts';
import { addBuilderPlaces } from './recorded-calls.ts';

/** An object with a method for each attribute. The calls can be chained. */
export interface AttributeSetters {
  [attribute: string]: (...args: unknown[]) => AttributeSetters;
}

/** Where the attributes of a built-in component come from. With '' for its name, they are those that all have. */
export function partsOf(component: string): Part[] {
  const shared = Object.values(groups).filter(({ only }) => only?.includes(component) ?? true);
  return Object.hasOwn(components, component) ? [components[component], ...shared] : shared;
}

/** Sets attributes of `call` at run time, as compiled UI code does. One that is not supported is reported and skipped. */
export function settersFor(component: string, call: Call, onSet?: () => void): AttributeSetters {
  const set = (name: string, args: unknown[]): AttributeSetters => {
    const part = partsOf(component).find(({ attributes }) => attributes.includes(name));
    if (part) {
      addBuilderPlaces(call, part.builders);
      const setInWorker = Reflect.get(workerAttributes, name);
      if (setInWorker) setInWorker(call, ...args);
      else call.set(name, ...args);
      onSet?.();
    } else
      logOnce(`The attribute ${name}${component && ` of ${component}`} is not supported, so it is skipped.`, 'warn');
    return setters;
  };
  // A promise asks for `then` of the value that it is resolved with.
  const isAttribute = (name: string | symbol): name is string => typeof name === 'string' && name !== 'then';
  const setters: AttributeSetters = new Proxy(
    {},
    { get: (_, name) => (isAttribute(name) ? (...args: unknown[]) => set(name, args) : undefined) },
  );
  return setters;
}
