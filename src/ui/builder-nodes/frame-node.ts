import { BusinessError, badArgument, ErrorCode } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { Signal } from '../../core/signals/signal.ts';
import { type AttributeSetters, settersFor } from '../modifiers/setters.ts';
import { BuiltIn } from '../tree/built-in.ts';
import { Call } from '../tree/call.ts';
import type { View } from '../tree/view.ts';
import { disposeWith, Movable } from './movable.ts';
import { sceneOf } from './scenes.ts';

let created = 0;

/** A node in a tree that the app builds by hand. */
export class FrameNode {
  readonly #view: Movable;
  /** Where its children go. Undefined for the node of a builder, whose children only that builder makes. */
  readonly #box: View | undefined;
  readonly #id = ++created;
  readonly #attributes = new Call(undefined);
  readonly #attributesChanged = new Signal();
  #children: FrameNode[] = [];
  #parent: FrameNode | null = null;

  /** `content` is for this folder's own use. */
  constructor(uiContext: object, content?: Movable) {
    this.#view = content ?? new Movable(sceneOf(uiContext, 'FrameNode'));
    this.#box = content ? undefined : boxIn(this.#view, this.#attributes, this.#attributesChanged);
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
    this.#modifiableBox();
    return settersFor('', this.#attributes, () => this.#attributesChanged.changed());
  }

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
    this.#modifiableBox();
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
    return this.#id;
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

  #sibling(step: number): FrameNode | null {
    return this.#parent?.getChild(this.#parent.#children.indexOf(this) + step) ?? null;
  }

  #insert(node: FrameNode, index: number): void {
    const box = this.#modifiableBox();
    FrameNode.#check(node);
    if (node.#view.parent || this.#isWithin(node)) {
      const message = 'This node has a parent already, or would be inside itself. Remove it from its parent first.';
      throw new BusinessError(ErrorCode.BadArgument, message);
    }
    if (this.isDisposed() || node.isDisposed()) return;
    FrameNode.place(node, box, index);
    this.#children = this.#children.toSpliced(index, 0, node);
    node.#parent = this;
  }

  #isWithin(node: FrameNode): boolean {
    const parent = this.#parent;
    return this === node || (parent ? parent.#isWithin(node) : false);
  }

  #modifiableBox(): View {
    if (this.#box) return this.#box;
    const message = 'The node of a BuilderNode cannot be changed by hand. Call update(), or put it in a new FrameNode.';
    throw new BusinessError(ErrorCode.NodeNotModifiable, message);
  }
}

/** It is outside the class so that the view holds no reference to its FrameNode, which could then never be collected. */
function boxIn(view: View, recorded: Call, changed: Signal): View {
  const describe = (call: Call): void => {
    changed.track();
    Object.assign(call.builders(...recorded.builderPlaces).attributes, recorded.attributes);
  };
  return new BuiltIn(view, 'FrameNode', undefined, describe).mount();
}
