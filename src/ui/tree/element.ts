import { difference } from '../../core/base/arrays.ts';
import type { Controlled, Controller } from '../controller.ts';
import { type Attributes, type NodeId, OVERLAY, type Patch } from '../protocol.ts';
import type { Scene } from './scene.ts';
import type { Drawn } from './surface.ts';
import { type Handler, isSameData, Translation } from './translation.ts';
import { Presence, View } from './view.ts';

const PRESENCE_EVENTS = ['onAttach', 'onAppear', 'onDisAppear', 'onDetach'];

/** A view with a node in the window. */
export class Element extends View implements Drawn {
  readonly id: NodeId = this.scene.surface.add(this);
  readonly type: string;
  /** The `this` of its handlers and builders. */
  protected readonly self: unknown;
  protected handlers: ReadonlyMap<string, Handler> = new Map();
  /** As the window has them. Undefined until the node has been created. */
  attributes: Attributes | undefined;
  #controllers: Controller[] = [];
  #slots: Map<string, Element> | undefined;
  #childIds: NodeId[] = [];
  /** What the user has changed in the window, which a rerun must set again although its value is the same. */
  #edited: string | undefined;
  #hasAppeared = false;

  readonly #controlled: Controlled = {
    command: (name, args) => this.scene.surface.send(['command', this.id, name, this.translate({ args }).data.args]),
  };

  constructor(place: View | Scene, type: string, self?: unknown) {
    super(place);
    this.type = type;
    this.self = self;
  }

  /** Call this while tracking, since it reads the objects among the arguments. */
  translate(attributes: Attributes, builderPlaces: string[] = []): Translation {
    const translation = new Translation(this.scene.resources, builderPlaces);
    for (const name in attributes) this.guard(() => translation.add(name, attributes[name]), name);
    return translation;
  }

  /** Creates the node, or sends what has changed. */
  draw(translation = this.translate({ args: [] })): this {
    const { data, handlers, controllers } = translation;
    this.handlers = handlers;
    this.#attach(controllers);
    this.#drawSlots(translation);
    if (this.attributes) this.#sendChanges(this.attributes, data);
    else this.#create(data);
    this.attributes = data;
    return this;
  }

  handle(event: string, args: unknown[]): void {
    if (event.startsWith('$')) this.#edited = event.slice(1);
    if (event === 'concealed') this.presence = args[0] ? Presence.Concealed : Presence.Shown;
    for (const controller of this.#controllers) controller.hear(event, args);
    this.emit(event, ...args);
  }

  /** Calls a handler, and returns what it does. */
  emit(event: string, ...args: unknown[]): unknown {
    const handler = this.handlers.get(event);
    return handler && this.guard(() => handler.apply(this.self, args), `${this.type}'s ${event}`);
  }

  appear(): void {
    if (this.#hasAppeared || this.isDestroyed || this.presence === Presence.Detached) return;
    this.#hasAppeared = true;
    this.emit('onAttach');
    this.emit('onAppear');
  }

  disappear(): void {
    if (!this.#hasAppeared) return;
    this.#hasAppeared = false;
    this.emit('onDisAppear');
    this.emit('onDetach');
  }

  override presenceChanged(): void {
    if (this.presence === Presence.Detached) this.disappear();
    else this.#appearAfterPass();
    super.presenceChanged();
    for (const slot of this.#slots?.values() ?? []) slot.presenceChanged();
  }

  childrenPatch(): Patch | undefined {
    if (this.isDestroyed) return undefined;
    const ids: NodeId[] = [];
    super.listNodes(ids);
    if (!difference(this.#childIds, ids)) return undefined;
    this.#childIds = ids;
    return ['children', this.id, ids];
  }

  override childrenChanged(): void {
    this.scene.surface.rearrange(this);
  }

  override listNodes(ids: NodeId[]): void {
    if (this.attributes) ids.push(this.id);
  }

  override destroy(): void {
    this.disappear();
    super.destroy();
    for (const slot of this.#slots?.values() ?? []) slot.destroy();
    this.#attach([]);
    this.scene.surface.remove(this.id);
  }

  #appearAfterPass(): void {
    if (PRESENCE_EVENTS.some((event) => this.handlers.has(event))) this.scene.scheduler.afterPass(() => this.appear());
  }

  #create(data: Attributes): void {
    // A window makes the root and the overlay by itself.
    if (this.id > OVERLAY) this.scene.surface.send(['create', this.id, this.type, data]);
    this.#appearAfterPass();
  }

  #sendChanges(before: Attributes, now: Attributes): void {
    const edited = this.#edited && (this.#edited in now ? this.#edited : 'args');
    const changes = Object.keys({ ...before, ...now })
      .filter((name) => name === edited || !isSameData(before[name], now[name]))
      .map((name) => [name, now[name] ?? null]);
    this.#edited = undefined;
    if (changes.length) this.scene.surface.send(['update', this.id, Object.fromEntries(changes)]);
  }

  #attach(controllers: Controller[]): void {
    for (const each of this.#controllers) if (each.controlled === this.#controlled) each.controlled = undefined;
    for (const each of controllers) each.controlled = this.#controlled;
    this.#controllers = controllers;
  }

  /** Like a trailing block, a builder runs once. */
  #drawSlots({ slots }: Translation): void {
    for (const [place, slot] of this.#slots ?? []) {
      if (!slots.has(place) && this.#slots?.delete(place)) slot.destroy();
    }
    for (const [place, { builder, reference }] of slots) {
      this.#slots ??= new Map();
      const slot = this.#slots.get(place) ?? new Element(this, 'Slot').draw().build(() => builder.call(this.self));
      this.#slots.set(place, slot);
      reference.$slot = slot.id;
    }
  }
}
