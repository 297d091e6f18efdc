import { BusinessError, ErrorCode } from '../../core/base/errors.ts';
import type { WrappedBuilder } from '../structs/builders.ts';
import type { View } from '../tree/view.ts';
import { BuiltContent } from './builder-node.ts';
import type { BuildOptions } from './builder-root.ts';
import { FrameNode } from './frame-node.ts';

/** Keeps a node from being collected, and so disposed of, while it shows. */
const shownUnder = new WeakMap<View, FrameNode>();

/** Content for a dialog or a FrameNode. It is built at once, and keeps its state from one showing to the next. */
class Content extends BuiltContent {
  /**
   * Makes it the last child of `parent`, and takes it from where it was. When `parent` is destroyed it only leaves the
   * page.
   */
  drawUnder(parent: View): void {
    const node = this.getFrameNode();
    if (!node) throw new BusinessError(ErrorCode.BadArgument, 'This ComponentContent is disposed of. Make a new one.');
    FrameNode.place(node, parent);
    shownUnder.set(parent, node);
  }
}

export class ComponentContent extends Content {
  constructor(uiContext: object, builder: WrappedBuilder, argument?: unknown, options?: BuildOptions) {
    super(uiContext, 'ComponentContent');
    this.root.run(builder, [argument], options);
  }
}

export class ReactiveComponentContent extends Content {
  constructor(uiContext: object, builder: WrappedBuilder, options: BuildOptions, ...args: unknown[]) {
    super(uiContext, 'ReactiveComponentContent');
    this.root.run(builder, args, options);
  }
}
