import { badArgument } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import { FrameNode } from './frame-node.ts';

/** A list of nodes, which the last ContentSlot that was given it shows. */
export class NodeContent {
  readonly #nodes = new Set<FrameNode>();
  #slot: ContentSlot | undefined;

  constructor() {
    keepAsIs('NodeContent', this);
  }

  static showIn(content: NodeContent, slot: ContentSlot | undefined): void {
    content.#slot = slot;
    for (const node of content.#nodes) FrameNode.place(node, slot);
  }

  static leave(content: NodeContent | undefined, slot: ContentSlot): void {
    if (content && content.#slot === slot) NodeContent.showIn(content, undefined);
  }

  addFrameNode(node: FrameNode): void {
    FrameNode.place(node, this.#slot);
    this.#nodes.add(node);
  }

  removeFrameNode(node: FrameNode): void {
    if (this.#nodes.delete(node)) FrameNode.place(node, undefined);
  }
}

export class ContentSlot extends BuiltIn {
  #content: NodeContent | undefined;

  override destroy(): void {
    NodeContent.leave(this.#content, this);
    super.destroy();
  }

  protected override described({ attributes: { args } }: Call): void {
    const [content] = args;
    if (!(content instanceof NodeContent)) throw badArgument('The argument of ContentSlot', 'a NodeContent', content);
    if (content === this.#content) return;
    NodeContent.leave(this.#content, this);
    this.#content = content;
    NodeContent.showIn(content, this);
  }
}
