/** A layer is whatever opens over a window's pages: a dialog, a sheet, a cover, a popup or a menu. */

import { afterHandler } from '../animation/closures.ts';
import { backTakersOf } from '../navigation/back-takers.ts';
import type { Pages } from '../pages.ts';
import type { NodeId } from '../protocol.ts';
import { Element } from '../tree/element.ts';
import { deferringComponents, Presence, View } from '../tree/view.ts';
import { DismissReason } from './enums.ts';
import { CommonState, type LevelOrder } from './levels.ts';

/** The worker acts on these options. The layer's node gets all of them, as its first argument. */
export interface LayerOptions {
  onWillAppear?(): void;
  onDidAppear?(): void;
  onWillDisappear?(): void;
  onDidDisappear?(): void;
  /** Decides whether the user may close it. False refuses. */
  onWillDismiss?: boolean | ((action: { reason: number; dismiss(): void }) => void);
  /** Called when the user has closed it without making a choice. */
  cancel?(): void;
  levelOrder?: LevelOrder;
  /** It is hidden while the view that it belongs to is out of sight. */
  isEmbedded?: boolean;
  [option: string]: unknown;
}

type Callback = 'onWillAppear' | 'onDidAppear' | 'onWillDisappear' | 'onDidDisappear' | 'cancel';

/** A sheet's title may be a builder. */
const BUILDER_PLACES = ['args.0.title'];

const stacks = new WeakMap<Pages, LayerStack>();

/** Lists a window's layers in its overlay, wherever their views are, and hands Back to the top one. */
class LayerStack extends View {
  openLayers: Layer[] = [];

  get backSteps(): number {
    return this.openLayers.filter((layer) => layer.takesBack).length;
  }

  override listNodes(ids: NodeId[]): void {
    for (const layer of this.openLayers) if (layer.attributes) ids.push(layer.id);
  }

  override takeBack(): boolean {
    return this.openLayers.findLast((layer) => layer.takesBack)?.takeBack() ?? false;
  }
}

/** The stack is made when it is first needed, so this only stands for the nodes that a site has to ship. */
export function addLayers(): void {}

export function layerStackOf(pages: Pages): LayerStack {
  const known = stacks.get(pages);
  if (known) return known;
  const stack = new LayerStack(pages.overlay).mount();
  const destroyPages = pages.destroy.bind(pages);
  stacks.set(pages, stack);
  backTakersOf(pages.scene).add(stack);
  pages.destroy = () => {
    stack.destroy();
    destroyPages();
  };
  return stack;
}

/**
 * One layer, from when it is asked for until it has gone. As on a device, its content is built and destroyed only after
 * the handler that opens or closes it, so the rest of that handler still counts.
 */
export class Layer extends Element {
  commonState: number = CommonState.APPEARING;
  readonly #stack: LayerStack;
  readonly #order: number;
  #options: LayerOptions;

  /** It ends with `owner`, whose component provides for its content. Without one it belongs to the window. */
  constructor(pages: Pages, type: string, options: LayerOptions, content?: () => void, owner?: View) {
    super(owner ?? layerStackOf(pages), type);
    const stack = layerStackOf(pages);
    const below = stack.openLayers.at(-1);
    this.#stack = stack;
    this.#options = options;
    // Only dialogs have an order. Anything else opens over what is there.
    this.#order = options.levelOrder?.getOrder?.() ?? (below && type !== 'Dialog' ? below.#order : 0);
    stack.openLayers = [...stack.openLayers, this].sort((a, b) => a.#order - b.#order);
    this.parent?.children.push(this);
    this.scene.scheduler.afterPass(() => this.#appear(content));
  }

  get isShowing(): boolean {
    return this.commonState < CommonState.DISAPPEARING;
  }

  get takesBack(): boolean {
    return this.isShowing && this.presence === Presence.Shown;
  }

  override get presence(): number {
    return this.#options.isEmbedded ? super.presence : Presence.Shown;
  }

  override get label(): string {
    return this.parent === this.#stack ? 'a dialog' : super.label;
  }

  get given(): LayerOptions {
    return this.#options;
  }

  /** Replaces these options, and keeps the others. */
  amend(options: LayerOptions): void {
    this.reconfigure({ ...this.#options, ...options });
  }

  reconfigure(options: LayerOptions): void {
    this.#options = options;
    if (this.attributes) this.invalidate();
  }

  close(): void {
    if (!this.isShowing) return;
    this.commonState = CommonState.DISAPPEARING;
    this.#call('onWillDisappear');
    afterHandler(this.scene.scheduler, () => this.destroy());
  }

  /** The user asks for it to close. */
  dismiss(reason: number): void {
    const { onWillDismiss } = this.#options;
    const dismiss = (): void => {
      if (this.isShowing) this.#call('cancel');
      this.close();
    };
    if (typeof onWillDismiss === 'function') this.guard(() => onWillDismiss({ reason, dismiss }), 'onWillDismiss');
    else if (onWillDismiss !== false) dismiss();
  }

  /** `choose` names the callback of a button, if that has one. A layer takes only one choice. */
  override handle(event: string, args: unknown[]): void {
    if (!this.isShowing) return;
    if (event === 'dismiss') this.dismiss(Number(args[0]));
    else if (event === 'choose') {
      this.emit(String(args[0]));
      this.close();
    } else super.handle(event, args);
  }

  override takeBack(): boolean {
    if (!this.takesBack) return false;
    if (!super.takeBack()) this.dismiss(DismissReason.PRESS_BACK);
    return true;
  }

  override presenceChanged(): void {
    if (this.#options.isEmbedded) this.amend({});
    super.presenceChanged();
  }

  /** Its node is not among those of its owner. */
  override listNodes(): void {}

  override destroy(): void {
    if (this.isDestroyed) return;
    this.close();
    // The window can only remove a node that it has been given.
    if (!this.attributes) this.draw();
    super.destroy();
    if (this.parent) this.parent.children = this.parent.children.filter((child) => child !== this);
    this.#stack.openLayers = this.#stack.openLayers.filter((layer) => layer !== this);
    this.#stack.childrenChanged();
    this.commonState = CommonState.DISAPPEARED;
    this.#call('onDidDisappear');
  }

  protected override update(): void {
    const args = [this.#options, this.presence !== Presence.Shown];
    this.draw(this.track(() => this.translate({ args }, BUILDER_PLACES)));
  }

  #appear(content: (() => void) | undefined): void {
    if (this.isDestroyed) return;
    deferringComponents(() => {
      this.update();
      if (content && this.isShowing) this.build(content);
    });
    this.#stack.childrenChanged();
    if (this.isShowing) this.#call('onWillAppear');
    this.scene.scheduler.afterPass(() => {
      if (!this.isShowing) return;
      this.commonState = CommonState.APPEARED;
      this.#call('onDidAppear');
    });
  }

  #call(name: Callback): void {
    this.guard(() => this.#options[name]?.(), name);
  }
}
