/** Turns the arguments of a component call into the plain data that a window can be sent. */

import { isObject } from '../../core/base/identity.ts';
import { isContextBound } from '../../core/observe/context-bound.ts';
import { Controller } from '../controller.ts';
import type { Attributes, CallbackReference, SlotReference } from '../protocol.ts';
import type { Resources } from '../resources/resources.ts';
import { TwoWay } from './call.ts';

export type Handler = (...args: unknown[]) => unknown;

/** No attribute's options are nested deeper, and the limit ends a cycle. */
const MAX_DEPTH = 6;
const EVENT_NAME = /^on[A-Z]/;

/** One call's data, and what it holds that stays in the worker. */
export class Translation {
  readonly data: Attributes = {};
  /** By the name of the event or, for a callback among the arguments, by its place, such as `inputFilter.1`. */
  readonly handlers = new Map<string, Handler>();
  readonly controllers: Controller[] = [];
  /** Each builder among the arguments, by its place, with the reference that its node's id has to be put in. */
  readonly slots = new Map<string, { builder: Handler; reference: SlotReference }>();
  readonly #resources: Resources | undefined;
  readonly #builderPlaces: string[];

  constructor(resources: Resources | undefined, builderPlaces: string[]) {
    this.#builderPlaces = builderPlaces;
    this.#resources = resources;
  }

  add(name: string, args: unknown[]): void {
    if (!EVENT_NAME.test(name)) {
      this.data[name] = args.map((arg, index) => this.#translate(arg, name, [name, index]));
      return;
    }
    const handler = args.find((arg) => typeof arg === 'function');
    if (!handler) return;
    this.handlers.set(name, handler as Handler);
    this.data[name] = [];
  }

  /** `name` is that of the option or attribute which `value` is for. */
  #translate(value: unknown, name: string, path: (string | number)[]): unknown {
    if (!isObject(value)) return typeof value === 'symbol' ? undefined : value;
    if (typeof value === 'function') return this.#refer(value as Handler, path.join('.'));
    if (value instanceof TwoWay) {
      this.handlers.set(`$${name}`, value.write);
      return this.#translate(value.value, name, path);
    }
    if (value instanceof Controller) this.controllers.push(value);
    if (isContextBound(value) || path.length > MAX_DEPTH) return undefined;
    if (this.#resources?.isResource(value)) return this.#translate(this.#resources.resolve(value), name, path);
    if (value instanceof Date) return new Date(value.getTime());
    if (Array.isArray(value)) return Array.from(value, (item, index) => this.#translate(item, name, [...path, index]));
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, this.#translate(item, key, [...path, key])]),
    );
  }

  #refer(code: Handler, place: string): CallbackReference | SlotReference {
    if (!this.#builderPlaces.includes(place)) {
      this.handlers.set(place, code);
      return { $event: place };
    }
    const reference = { $slot: 0 };
    this.slots.set(place, { builder: code, reference });
    return reference;
  }
}

export function isSameData(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return Object.is(a, b);
  if (a instanceof Date || b instanceof Date) return Object.is(a.valueOf(), b.valueOf());
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && isSameData(Reflect.get(a, key), Reflect.get(b, key)))
  );
}
