import type { Input, NodeId } from '../protocol.ts';
import {
  type Attributed,
  type AttributeGroup,
  type Behaviour,
  type Component,
  elementsOf,
  type View,
} from './component.ts';
import { create } from './elements.ts';
import { changeLook, type Look } from './look.ts';
import { placeChildren } from './place-children.ts';
import { sizing } from './shared/sizes.ts';
import { list, options, pick } from './values.ts';

/** What a view needs of its tree. */
export interface Surroundings {
  /** How many inputs have been sent, and how many of them the worker had handled when it made the latest frame. */
  readonly sent: number;
  readonly heard: number;
  readonly groups: readonly AttributeGroup[];
  send(input: Input): void;
  find(id: unknown): NodeView | undefined;
}

interface RunningFeature {
  stop: AbortController;
  behaviour: Behaviour | undefined;
}

/** Keeps one element in step with the attributes and children of its node. */
export class NodeView implements View {
  readonly type: string;
  readonly component: Component;
  readonly element: HTMLElement;
  parent: NodeView | undefined;
  children: NodeView[] = [];
  readonly #id: NodeId;
  readonly #tree: Surroundings;
  readonly #life = new AbortController();
  readonly #behaviour: Behaviour;
  readonly #features = new Map<string, RunningFeature>();
  /** One that is no longer set stays as null, to keep its place in the order. */
  readonly #attributes: Record<string, unknown[] | null> = {};
  #changed = new Set(['args']);
  #look: Look = {};
  #overlay: Look = {};
  #lastChange = 0;

  constructor(id: NodeId, type: string, component: Component, tree: Surroundings) {
    this.#id = id;
    this.type = type;
    this.component = component;
    this.#tree = tree;
    this.element = create(component.tag ?? 'div', `ark ark-${type}`);
    this.#behaviour = component.mount?.(this) ?? {};
  }

  get signal(): AbortSignal {
    return this.#life.signal;
  }

  get isAhead(): boolean {
    return this.#lastChange > this.#tree.heard;
  }

  /** Whether it wants to know when a child changes. */
  get arrangesChildren(): boolean {
    return this.#behaviour.arrange !== undefined;
  }

  has(attribute: string): boolean {
    return Boolean(this.#attributes[attribute]);
  }

  get(attribute: string): unknown {
    return this.#attributes[attribute]?.[0];
  }

  all(attribute: string): unknown[] {
    return this.#attributes[attribute] ?? [];
  }

  slot(argument: unknown): HTMLElement | undefined {
    const { $slot, builder } = options(argument);
    return this.#tree.find($slot ?? options(builder).$slot)?.element;
  }

  send(event: string, ...args: unknown[]): void {
    if (!this.signal.aborted) this.#tree.send(['event', this.#id, event, args]);
  }

  emit(event: string, ...args: unknown[]): void {
    if (this.has(event)) this.send(event, ...args);
  }

  emitChange(events: Record<string, unknown[]>): void {
    for (const [event, args] of Object.entries(events)) {
      if (event.startsWith('$') || this.has(event)) this.send(event, ...args);
    }
    this.#lastChange = this.#tree.sent;
  }

  overlay(look: Look): void {
    this.#overlay = look;
    this.#restyle();
  }

  lookOf(attributes: Record<string, unknown>): Look {
    const look: Look = {};
    for (const [name, values] of Object.entries(attributes)) {
      const rule = name === 'args' ? this.component.args : this.#find(({ styles }) => pick(styles, name));
      if (rule && values) Object.assign(look, rule(...list(values)));
    }
    return look;
  }

  /** Takes effect at the next `update`, by when the slots that the attributes mention exist. */
  set(changes: Record<string, unknown[] | null>): void {
    Object.assign(this.#attributes, changes);
    for (const name of Object.keys(changes)) this.#changed.add(name);
  }

  update(): void {
    const changed = this.#changed;
    this.#changed = new Set();
    this.#restyle();
    for (const name of changed) this.#toggleFeature(name);
    for (const { behaviour } of this.#features.values()) behaviour?.update?.(changed);
    this.#behaviour.update?.(changed);
  }

  arrange(): void {
    if (this.#behaviour.arrange) this.#behaviour.arrange();
    else if (!this.component.isLeaf) placeChildren(this.element, elementsOf(this.children));
    for (const child of this.children) child.#behaviour.placed?.();
  }

  command(name: string, args: unknown[]): void {
    pick(this.#behaviour.commands, name)?.(...args);
  }

  /** What its element has to wait for before it goes. */
  leave(): unknown[] {
    const behaviours = [this.#behaviour, ...[...this.#features.values()].map(({ behaviour }) => behaviour)];
    return behaviours.flatMap((behaviour) => behaviour?.leave?.() ?? []);
  }

  /** Stops its observers and timers. The element stays where it is. */
  end(): void {
    this.#life.abort();
    for (const { stop } of this.#features.values()) stop.abort();
  }

  /** The component's own attribute comes before a universal one of the same name. */
  #find<T>(lookUp: (owner: Attributed) => T | undefined): T | undefined {
    return this.#tree.groups.reduce((found, group) => found ?? lookUp(group), lookUp(this.component));
  }

  #restyle(): void {
    const look = { ...this.lookOf({ args: [], ...this.#attributes }), ...this.#overlay };
    Object.assign(look, sizing(look), ...this.#tree.groups.map(({ settle }) => settle?.(look, this)));
    changeLook(this.element, this.#look, look);
    this.#look = look;
  }

  #toggleFeature(name: string): void {
    const [feature, running] = [this.#find(({ features }) => pick(features, name)), this.#features.get(name)];
    if (running && !this.has(name)) {
      running.stop.abort();
      this.#features.delete(name);
    } else if (feature && !running && this.has(name)) {
      const stop = new AbortController();
      this.#features.set(name, { stop, behaviour: feature(this, stop.signal) });
    }
  }
}
