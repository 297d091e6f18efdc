import type { Id } from '../../base/kinds.ts';
import { checkRoomForKey } from '../../base/limits.ts';
import { keyPath } from '../../base/paths.ts';
import { warn } from '../../base/reporter.ts';
import type { Context } from '../../binding/context.ts';
import { DefaultValue, recreateOnUse } from '../../binding/default-value.ts';
import type { Part } from '../../binding/plugins.ts';
import { SharedKeys } from '../../binding/shared-keys.ts';
import { decodePrimitive, encodePrimitive, type Wire } from '../../graph/wire.ts';
import { nameOf } from '../../observe/classes/names.ts';
import { isContextBound } from '../../observe/context-bound.ts';
import { nameIfUnnamed } from '../../observe/register-class.ts';
import { observableOf, rawOf } from '../../observe/registry.ts';
import { finishWrite } from '../../signals/write-end.ts';
import type { Changes } from '../../sync/changes.ts';
import { Arrivals } from './arrivals.ts';
import { type ConnectRequest, checkSameType, connected, createDefault } from './connecting.ts';

/** A suffix to the class name that is stored for a key. It says that the default had context-bound fields. */
const HAS_OWN_FIELDS = '\0';

/** AppStorageV2 in one context. */
export class ObjectStore implements Part {
  readonly #context: Context;
  readonly #objects: SharedKeys;
  readonly #types: SharedKeys;
  readonly #arrivals: Arrivals;
  /** As in AppStorage, a key whose object is bound to this context is this context's own. */
  readonly #own = new Map<string, { object: object; typeName: string }>();

  constructor(context: Context) {
    const { stores } = context.replica.graph;
    this.#context = context;
    this.#objects = new SharedKeys(context.replica, stores.appStorageV2);
    this.#types = new SharedKeys(context.replica, stores.appStorageV2.opened);
    this.#arrivals = context.part(Arrivals);
  }

  connect(request: ConnectRequest): unknown {
    const { type, key } = request;
    const isNew = !this.#own.has(key) && !this.#objects.has(key);
    if (isNew) this.#create(request);
    const own = this.#own.get(key);
    const entry = own?.typeName ?? String(decodePrimitive(this.#types.get(key) as Wire));
    checkSameType(request, entry.replace(HAS_OWN_FIELDS, ''));
    if (own) return own.object;
    nameIfUnnamed(type);
    const object = connected(this.#context.bindings.valueOf(this.#objects.get(key) as Wire), type);
    if (entry.endsWith(HAS_OWN_FIELDS)) this.#addOwnFields(object, request);
    this.#arrivals.follow(object, !isNew);
    return object;
  }

  remove(key: string): void {
    if (this.#own.delete(key)) return;
    if (!this.#objects.has(key)) {
      warn(`${keyPath('AppStorageV2', key)} was not removed, since it is not connected.`);
      return;
    }
    this.#objects.delete(key);
    this.#types.delete(key);
  }

  keys(): string[] {
    return [...new Set([...this.#objects.keys(), ...this.#own.keys()])];
  }

  apply(changes: Changes): void {
    this.#objects.apply(changes);
  }

  forget(): void {
    this.#own.clear();
  }

  #create(request: ConnectRequest): void {
    const object = createDefault(request);
    if (isContextBound(object)) this.#own.set(request.key, { object, typeName: nameOf(request.type) });
    else this.#share(request, object);
  }

  /** Context-bound fields, such as a NavPathStack, are not shared. So each context takes its own from the creator. */
  #addOwnFields(object: unknown, { creator }: ConnectRequest): void {
    const observable = observableOf(object);
    if (!observable || typeof creator !== 'function' || ownFieldsOf(observable.raw).length) return;
    for (const [name, value] of ownFieldsOf(creator())) {
      if (!Object.hasOwn(observable.raw, name))
        for (const each of this.#context.bindings.allFor(observable.id as Id)) each.apply(name, value);
    }
    finishWrite();
  }

  #share(request: ConnectRequest, made: object, asDefault: DefaultValue = new DefaultValue(this.#context)): void {
    const { type, key } = request;
    checkRoomForKey('AppStorageV2', key, this.#objects.table.size);
    const wire = asDefault.encode([made], { placeOf: () => keyPath('AppStorageV2', key) });
    recreateOnUse(asDefault, wire, () => this.#share(request, made, asDefault));
    this.#types.setDefault(key, encodePrimitive(nameOf(type) + (ownFieldsOf(made).length ? HAS_OWN_FIELDS : '')));
    this.#objects.setDefault(key, wire, asDefault);
  }
}

function ownFieldsOf(object: object): [name: string, value: unknown][] {
  return Object.entries(rawOf(object)).filter(([, value]) => isContextBound(value));
}
