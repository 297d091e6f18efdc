import type { Context, Part } from '../context.ts';
import type { Family } from '../model/operations.ts';
import { nameIfUnnamed } from '../observed/decorators.ts';
import type { Changes } from '../replica/changes.ts';
import { warn } from '../reporter.ts';
import { nameOf } from '../values/classes.ts';
import { keyPath } from '../values/paths.ts';
import { decodePrimitive, encodePrimitive, type Wire } from '../values/wire.ts';
import { type ConnectRequest, checkSameType, connected, createDefault } from './connecting.ts';
import { reconnectOnUse } from './reconnecting.ts';
import { RootTable } from './root-table.ts';

/** AppStorageV2 in one context. */
export class ObjectStore implements Part {
  readonly #context: Context;
  readonly #objects: RootTable;
  readonly #types: RootTable;

  constructor(context: Context) {
    this.#context = context;
    this.#objects = new RootTable(context.replica, 'objects');
    this.#types = new RootTable(context.replica, 'objectTypes');
  }

  connect(request: ConnectRequest): unknown {
    const { type, key } = request;
    if (this.#objects.has(key)) checkSameType(request, String(decodePrimitive(this.#types.get(key) as Wire)));
    else this.#offer(request, createDefault(request));
    nameIfUnnamed(type);
    return connected(this.#context.bindings.valueOf(this.#objects.get(key) as Wire), type);
  }

  remove(key: string): void {
    if (!this.#objects.has(key)) {
      warn(`${keyPath('AppStorageV2', key)} was not removed, since it is not connected.`);
      return;
    }
    this.#objects.delete(key);
    this.#types.delete(key);
  }

  keys(): string[] {
    return this.#objects.keys();
  }

  show(changes: Changes): void {
    this.#objects.show(changes);
  }

  #offer(request: ConnectRequest, made: object, family: Family = this.#context.replica.ids.family()): void {
    const { type, key } = request;
    this.#objects.checkRoomForKey('AppStorageV2', key);
    const [wire] = this.#context.encoder.encode([made], { family, placeOf: () => keyPath('AppStorageV2', key) });
    reconnectOnUse(this.#context, wire, family, () => this.#offer(request, made, family));
    this.#types.offer(key, encodePrimitive(nameOf(type)));
    this.#objects.offer(key, wire, family);
  }
}
