import { badArgument } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { untracked } from '../../core/signals/signal.ts';
import type { Attributes } from '../protocol.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import type { Handler, Translation } from '../tree/translation.ts';
import { FrameNode } from './frame-node.ts';

const containers = new WeakMap<NodeController, NodeContainer>();

/** An app extends it, to say what a NodeContainer shows. */
export class NodeController {
  constructor() {
    keepAsIs('NodeController', this);
  }

  rebuild(): void {
    containers.get(this)?.makeNode();
  }
}

export class NodeContainer extends BuiltIn {
  #controller: NodeController | undefined;
  #node: FrameNode | undefined;
  #isOnPage = false;

  makeNode(): void {
    const node = untracked(() => this.#tell('makeNode', this.scene.uiContext)) as FrameNode | null | undefined;
    this.guard(() => this.#show(node ?? undefined), 'makeNode');
  }

  /** The window sends only the events that are asked for, so those that the controller wants are added. */
  override translate(attributes: Attributes, builderPlaces?: string[]): Translation {
    const controller = Object(attributes.args?.[0]);
    const withCall = (event: string, call: Handler): Attributes => {
      const own = attributes[event]?.[0] as Handler | undefined;
      return { [event]: [(...args: unknown[]) => [call(...args), own?.apply(this.self, args)][1]] };
    };
    const resized: Handler = (_, now) => {
      const { width, height } = now as { width: number; height: number };
      this.#tell('aboutToResize', { width, height });
    };
    const added = {
      ...(controller.aboutToResize && withCall('onSizeChange', resized)),
      ...(controller.onTouchEvent && withCall('onTouch', (event) => this.#tell('onTouchEvent', event))),
      ...withCall('onAppear', () => this.#setOnPage(true)),
      ...withCall('onDisAppear', () => this.#setOnPage(false)),
    };
    return super.translate({ ...attributes, ...added }, builderPlaces);
  }

  override destroy(): void {
    this.disappear();
    this.#bind(undefined);
    super.destroy();
  }

  protected override described({ attributes }: Call): void {
    const controller = attributes.args[0] ?? undefined;
    if (controller !== undefined && !(controller instanceof NodeController)) {
      throw badArgument('The argument of NodeContainer', 'an instance of a subclass of NodeController', controller);
    }
    if (controller !== this.#controller) this.#bind(controller);
  }

  #bind(controller: NodeController | undefined): void {
    const before = this.#controller;
    this.#tell('onWillUnbind', this.id);
    this.#show(undefined);
    // Another container may have taken the controller over already.
    if (before && containers.get(before) === this) containers.delete(before);
    this.#tell('onUnbind', this.id);
    this.#controller = controller;
    if (!controller) return;
    this.#tell('onWillBind', this.id);
    containers.set(controller, this);
    this.#tell('onBind', this.id);
    this.makeNode();
    if (this.#isOnPage) this.#setOnPage(true);
  }

  #show(node: FrameNode | undefined): void {
    const shown = this.#node && FrameNode.isIn(this.#node, this) ? this.#node : undefined;
    if (node === shown) return;
    if (shown) FrameNode.place(shown, undefined);
    if (node) FrameNode.place(node, this);
    this.#node = node;
  }

  #setOnPage(isOnPage: boolean): void {
    this.#isOnPage = isOnPage;
    for (const method of isOnPage ? ['onAttach', 'aboutToAppear'] : ['aboutToDisappear', 'onDetach'])
      this.#tell(method);
  }

  #tell(method: string, ...args: unknown[]): unknown {
    const controller = this.#controller;
    return controller && this.guard(() => Reflect.get(controller, method)?.apply(controller, args), method);
  }
}
