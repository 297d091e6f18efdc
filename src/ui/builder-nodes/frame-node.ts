import { BusinessError, badArgument, ErrorCode } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { type AttributeSetters, settersFor } from '../modifiers/setters.ts';
import { logOnce } from '../structs/log-once.ts';
import { Call } from '../tree/call.ts';
import { Presence, type View } from '../tree/view.ts';
import { Box } from './box.ts';
import { disposeWith, Movable } from './movable.ts';
import { OF_FRAME_NODE, refuse } from './refusals.ts';
import { sceneOf } from './scenes.ts';

const UNCALLED_METHODS = ['onDraw', 'onMeasure', 'onLayout'];

let created = 0;

/** A node in a tree that the app builds by hand. */
export class FrameNode {
  readonly #view: Movable;
  /** Undefined for the node of a builder, whose attributes and children only that builder makes. */
  readonly #box: Box | undefined;
  /** Where its children go. */
  readonly #inside: View | undefined;
  readonly #id = ++created;
  #children: FrameNode[] = [];
  #parent: FrameNode | null = null;

  /** `content` is for this folder's own use. */
  constructor(uiContext: object, content?: Movable | Box) {
    refuse(FrameNode, OF_FRAME_NODE);
    if (content instanceof Movable) this.#view = content;
    else {
      this.#view = new Movable(sceneOf(uiContext, 'FrameNode'));
      this.#box = content instanceof Box ? content : new Box('FrameNode');
      this.#inside = this.#box.mountIn(this.#view);
    }
    for (const name of UNCALLED_METHODS.filter((name) => name in this)) {
      logOnce(`${name} of a FrameNode is not supported, so it is never called.`, 'warn');
    }
    disposeWith(keepAsIs('FrameNode', this), this.#view);
  }

  /** Shows `node` under `place`, or with no place takes it off the page. Throws for what is not a FrameNode. */
  static place(node: FrameNode, place: View | undefined, index?: number): void {
    FrameNode.#check(node);
    if (node.#parent) node.#parent.#children = node.#parent.#children.filter((child) => child !== node);
    node.#parent = null;
    if (!node.isDisposed()) node.#view.moveTo(place, index);
  }

  static isIn(node: FrameNode, place: View): boolean {
    return node.#view.parent === place;
  }

  static #check(node: FrameNode): void {
    if (!(node instanceof FrameNode)) throw badArgument('The node', 'a FrameNode', node);
  }

  get commonAttribute(): AttributeSetters {
    if (this.#box) return this.#box.setters('');
    logOnce('As on a device, commonAttribute has no effect on the node of a builder. Use its update().', 'warn');
    return settersFor('', new Call(undefined));
  }

  /** Attributes that have been set are drawn in the next frame in any case. */
  invalidateAttributes(): void {}

  appendChild(node: FrameNode): void {
    this.#insert(node, this.#children.length);
  }

  insertChildAfter(node: FrameNode, sibling: FrameNode | null): void {
    this.#insert(node, sibling ? this.#children.indexOf(sibling) + 1 : 0);
  }

  addComponentContent(content: { getFrameNode(): FrameNode | null }): void {
    this.appendChild(content.getFrameNode() as FrameNode);
  }

  removeChild(node: FrameNode): void {
    this.#modifiableInside();
    if (this.#children.includes(node)) FrameNode.place(node, undefined);
  }

  clearChildren(): void {
    for (const child of this.#children) this.removeChild(child);
  }

  moveTo(parent: FrameNode, index = -1): void {
    FrameNode.#check(parent);
    FrameNode.place(this, undefined);
    parent.#insert(this, index < 0 ? parent.#children.length : index);
  }

  getChild(index: number): FrameNode | null {
    return this.#children[index] ?? null;
  }

  getFirstChild(): FrameNode | null {
    return this.getChild(0);
  }

  getNextSibling(): FrameNode | null {
    return this.#sibling(1);
  }

  getPreviousSibling(): FrameNode | null {
    return this.#sibling(-1);
  }

  getParent(): FrameNode | null {
    return this.#parent;
  }

  getChildrenCount(): number {
    return this.#children.length;
  }

  getUniqueId(): number {
    return this.isDisposed() ? -1 : this.#id;
  }

  getNodeType(): string {
    if (!this.#box) return 'BuilderProxyNode';
    return this.#box.type === 'FrameNode' ? 'CustomFrameNode' : this.#box.type;
  }

  isAttached(): boolean {
    return !this.isDisposed() && this.#view.presence !== Presence.Detached;
  }

  isModifiable(): boolean {
    return this.#box !== undefined;
  }

  isDisposed(): boolean {
    return this.#view.isDestroyed;
  }

  /** Its children stay usable. */
  dispose(): void {
    for (const child of this.#children) FrameNode.place(child, undefined);
    this.#view.dispose();
    FrameNode.place(this, undefined);
  }

  disposeTree(): void {
    for (const child of this.#children) child.disposeTree();
    this.dispose();
  }

  #sibling(step: number): FrameNode | null {
    return this.#parent?.getChild(this.#parent.#children.indexOf(this) + step) ?? null;
  }

  #insert(node: FrameNode, index: number): void {
    const inside = this.#modifiableInside();
    FrameNode.#check(node);
    if (node.#view.parent || this.#isWithin(node)) {
      const message = 'This node has a parent already, or would be inside itself. Remove it from its parent first.';
      throw new BusinessError(ErrorCode.NodeNotModifiable, message);
    }
    if (this.isDisposed() || node.isDisposed()) return;
    FrameNode.place(node, inside, index);
    this.#children = this.#children.toSpliced(index, 0, node);
    node.#parent = this;
  }

  #isWithin(node: FrameNode): boolean {
    const parent = this.#parent;
    return this === node || (parent ? parent.#isWithin(node) : false);
  }

  #modifiableInside(): View {
    if (this.#inside) return this.#inside;
    const message = 'The node of a BuilderNode cannot be changed by hand. Call update(), or put it in a new FrameNode.';
    throw new BusinessError(ErrorCode.NodeNotModifiable, message);
  }
}
