/** How an attribute such as `bindSheet` opens a layer. It watches the patches, so components need no code for it. */

import { isObject } from '../../core/base/identity.ts';
import type { Pages } from '../pages.ts';
import { Element } from '../tree/element.ts';
import { Surface } from '../tree/surface.ts';
import { Presence, View } from '../tree/view.ts';
import { Layer, type LayerOptions } from './layer.ts';

/** What the arguments of the attribute ask for. */
export interface Bound {
  nodeType: string;
  layerOptions: LayerOptions;
  builder: unknown;
  /** The value of its flag, if state opens it. */
  showFlag?: boolean;
  /** What the user does to open it, if it has no flag. See `dom/nodes/menu-trigger.ts`. */
  openedBy?: string;
  /** It points at its component, and so closes when that goes out of sight. */
  isAnchored?: boolean;
}

type ReadArguments = (args: unknown[]) => Bound;

export function watchAttribute(pages: Pages, attribute: string, read: ReadArguments): void {
  const { surface, scheduler } = pages.scene;
  const send = surface.send.bind(surface);
  const bindings = new WeakMap<Element, Binding>();
  surface.send = (patch) => {
    send(patch);
    if (patch[0] !== 'create' && patch[0] !== 'update') return;
    if (!(attribute in (patch[0] === 'create' ? patch[3] : patch[2]))) return;
    // Another extension may have put a stand-in between the surface and its views.
    const host = Surface.prototype.find.call(surface, patch[1]) as Element;
    scheduler.afterPass(() => {
      if (host.isDestroyed) return;
      const binding = bindings.get(host) ?? new Binding(pages, host, attribute, read).mount();
      bindings.set(host, binding);
      binding.followHost();
    });
  };
}

/** One such attribute of one component. As a child of that, it ends with it. */
class Binding extends View {
  readonly #pages: Pages;
  readonly #host: Element;
  readonly #attribute: string;
  readonly #read: ReadArguments;
  #trigger: Trigger | undefined;
  #layer: Layer | undefined;
  /** Where the user has pressed, within the component. */
  #point: unknown;
  #wasFlagged = false;
  /** Its flag has turned true, and it has not opened yet. One that merely stays true does not open it again. */
  #isDue = false;

  constructor(pages: Pages, host: Element, attribute: string, read: ReadArguments) {
    super(host);
    this.#pages = pages;
    this.#host = host;
    this.#attribute = attribute;
    this.#read = read;
  }

  followHost(): void {
    if (this.isDestroyed) return;
    const bound = this.#bound();
    const isFlagged = bound?.showFlag === true;
    const mayShow = this.presence <= (bound?.isAnchored ? Presence.Shown : Presence.Concealed);
    this.#isDue = isFlagged && (this.#isDue || !this.#wasFlagged);
    this.#wasFlagged = isFlagged;
    if (bound?.openedBy) this.#trigger ??= new Trigger(this, (point) => this.#openAt(point)).mount();
    this.#trigger?.draw(this.#trigger.translate({ args: [{ $slot: this.#host.id }, bound?.openedBy] }));
    if (!bound || !mayShow || !(isFlagged || bound.openedBy)) this.#layer?.close();
    else if (this.#layer) this.#layer.reconfigure(this.#optionsOf(bound));
    else if (this.#isDue) this.#open(bound);
  }

  override presenceChanged(): void {
    if (this.#layer || this.#isDue) this.scene.scheduler.afterPass(() => this.followHost());
    super.presenceChanged();
  }

  override listNodes(): void {}

  override childrenChanged(): void {}

  #bound(): Bound | undefined {
    const args = this.#host.attributes?.[this.#attribute];
    return args && this.#read(this.#withFunctions(args) as unknown[]);
  }

  /** The component's arguments as the app wrote them, except that resources are resolved. */
  #withFunctions(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (Array.isArray(value)) return value.map((item) => this.#withFunctions(item));
    if ('$event' in value) return (...args: unknown[]) => this.#host.emit(String(value.$event), ...args);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.#withFunctions(item)]));
  }

  #openAt(point: unknown): void {
    const bound = this.#bound();
    if (!bound?.openedBy || this.#layer) return;
    this.#point = point;
    this.#open(bound);
  }

  #open(bound: Bound): void {
    const content = typeof bound.builder === 'function' ? (bound.builder as () => void) : undefined;
    this.#isDue = false;
    this.#layer = new Layer(this.#pages, bound.nodeType, this.#optionsOf(bound), content, this);
  }

  #optionsOf({ layerOptions }: Bound): LayerOptions {
    return {
      ...layerOptions,
      anchorNode: { $slot: this.#host.id },
      pressPoint: this.#point,
      onWillDisappear: () => {
        if (this.#wasFlagged && !this.isDestroyed) this.#host.emit(`$${this.#attribute}`, false);
        layerOptions.onWillDisappear?.();
      },
      onDidDisappear: () => {
        this.#layer = undefined;
        this.scene.scheduler.afterPass(() => this.followHost());
        layerOptions.onDidDisappear?.();
      },
    };
  }
}

class Trigger extends Element {
  readonly #onPress: (point: unknown) => void;

  constructor(parent: View, onPress: (point: unknown) => void) {
    super(parent, 'MenuTrigger');
    this.#onPress = onPress;
  }

  override handle(_event: string, [point]: unknown[]): void {
    this.#onPress(point);
  }
}
