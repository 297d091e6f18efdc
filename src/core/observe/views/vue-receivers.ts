/**
 * Vue calls a method with its own proxy as `this`, so the method throws if it uses #private members. A V2 instance has
 * no proxy of ours to correct `this`, so the methods of its class are wrapped instead. The wrapping waits until Vue
 * first looks at an instance, so that apps without Vue keep their classes unchanged.
 */

import { hasHiddenState } from '../classes/hidden-state.ts';
import { isPlatformPrototype } from '../classes/platform-classes.ts';
import { prototypesOf } from '../classes/prototypes.ts';
import { VUE_CHECK } from '../receivers.ts';
import { forProxy } from './raw-this.ts';

export function expectVue(raw: object): void {
  const prototype: object = Object.getPrototypeOf(raw);
  if (!hasHiddenState(raw) || Object.hasOwn(prototype, VUE_CHECK) || isPlatformPrototype(prototype)) return;
  let isWrapped = false;
  const get = (): undefined => {
    if (!isWrapped) wrapMethods(Object.create(prototype));
    isWrapped = true;
  };
  Reflect.defineProperty(prototype, VUE_CHECK, { get, configurable: true });
}

function wrapMethods(raw: object): void {
  for (const owner of prototypesOf(raw).filter((prototype) => !isPlatformPrototype(prototype))) {
    for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      for (const part of ['value', 'get', 'set'] as const) {
        const method = property[part];
        const usable = typeof method === 'function' ? forProxy({ raw, kind: 'object' }, method) : method;
        if (usable !== method) Reflect.defineProperty(owner, name, { [part]: usable });
      }
    }
  }
}
