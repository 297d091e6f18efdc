import type { Id } from '../base/kinds.ts';
import type { Graph } from '../graph/graph.ts';
import type { Node } from '../graph/nodes.ts';
import { definitionOf } from '../graph/traverse.ts';
import { decodePrimitive, isId, type Wire } from '../graph/wire.ts';
import { setClass } from '../observe/late-classes.ts';
import type { Observable } from '../observe/observable.ts';
import { observableOf, shrinkRegistry } from '../observe/registry.ts';
import { observe } from '../observe/views/factory.ts';
import type { Context } from './context.ts';
import { materialize, type ObjectSource } from './materialize.ts';

/** Pairs each node with the app's object that stands for it. A node gets its object when its key is first read. */
export class Bindings {
  /** Called when a node has been collected, and its object has been garbage-collected too. */
  onForgotten: ((id: Id) => void) | undefined;
  /** The cell of each key of AppStorage that has been used here. A change to any other key need not be applied. */
  readonly cells = new Map<string, unknown>();
  /** How often a watcher, monitor or component has read a key of AppStorage. */
  observedKeyReads = 0;
  readonly #bound = new Map<Id, Observable>();
  /** Objects whose node was collected. If the node is defined again while the app holds its object, they pair up. */
  readonly #retired = new Map<Id, WeakRef<Observable>>();
  readonly #forgetter = new FinalizationRegistry<Id>((id) => {
    if (!this.#retired.get(id)?.deref()) this.#retired.delete(id);
    if (!this.get(id)) this.onForgotten?.(id);
    shrinkRegistry();
  });
  readonly #context: Context;
  readonly #graph: Graph;

  constructor(context: Context) {
    this.#context = context;
    this.#graph = context.replica.graph;
  }

  get size(): number {
    return this.#bound.size;
  }

  get(id: Id): Observable | undefined {
    return this.#bound.get(id) ?? (this.#retired.size ? this.#retired.get(id)?.deref() : undefined);
  }

  /** All the objects that stand for a node. There are several if other ids have become aliases of it. */
  allFor(id: Id): Observable[] {
    return this.get(id)?.withAliased ?? [];
  }

  all(): Observable[] {
    return [...this.#bound.keys()].flatMap((id) => this.allFor(id));
  }

  bind(observable: Observable, id: Id): void {
    this.#unbind(observable);
    const first = this.get(id);
    observable.id = id;
    observable.sharing = this.#context.encoder;
    if (first && first !== observable) {
      first.aliasedObjects ??= [first];
      first.aliasedObjects.push(observable);
      observable.aliasedObjects = first.aliasedObjects;
    }
    this.#bound.set(id, first ?? observable);
    this.#retired.delete(id);
  }

  /** Detaches an object from its node, which gets a new object when it is next read. */
  release(observable: Observable): void {
    this.#unbind(observable);
    observable.id = undefined;
  }

  /** Releases and returns every object, also those whose node has been collected. */
  releaseAll(): Observable[] {
    const objects = [...this.#bound.keys(), ...this.#retired.keys()].flatMap((id) => this.allFor(id));
    for (const object of objects) this.release(object);
    return objects;
  }

  #unbind(observable: Observable): void {
    const { id, aliasedObjects } = observable;
    if (id === undefined) return;
    aliasedObjects?.splice(aliasedObjects.indexOf(observable), 1);
    observable.aliasedObjects = undefined;
    this.#retired.delete(id);
    if (aliasedObjects?.length) this.#bound.set(id, aliasedObjects[0]);
    else this.#bound.delete(id);
  }

  /** Holds weakly, from now on, those of the objects with these `ids` whose node is gone. */
  retireMissing(ids: Iterable<Id> = this.#bound.keys()): void {
    for (const id of ids) {
      const observable = this.#bound.get(id);
      if (!observable || this.#graph.nodes.has(id)) continue;
      this.#bound.delete(id);
      this.#retired.set(id, new WeakRef(observable));
      this.#forgetter.register(observable, id);
    }
  }

  /** The primitive, or the object without its proxy, for an encoded value. */
  valueOf(wire: Wire): unknown {
    return isId(wire) ? materialize(this.#graph.resolve(wire), this.#source) : decodePrimitive(wire);
  }

  /** Whether `wire` encodes `value`. Makes no objects. */
  isValueOf(value: unknown, wire: Wire): boolean {
    const graph = this.#graph;
    if (!isId(wire)) return Object.is(value, decodePrimitive(wire));
    const id = observableOf(value)?.id;
    return id === wire || graph.resolve(id) === graph.resolve(wire);
  }

  readonly #source: ObjectSource = {
    existing: (id) => this.get(id)?.target,
    definitionOf: (id) => definitionOf(this.#graph, this.#graph.nodeOf(id) as Node),
    created: (raw, [id, kind, className]) => {
      const observable = observe(raw, kind);
      this.bind(observable, id);
      setClass(observable, className);
      return raw;
    },
  };
}
