import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import type { WrappedBuilder } from '../structs/builders.ts';
import { BuilderRoot, type BuildOptions } from './builder-root.ts';
import { FrameNode } from './frame-node.ts';
import { OF_BUILDER_NODE, refuse } from './refusals.ts';
import { sceneOf } from './scenes.ts';

/** What BuilderNode and ComponentContent have in common: a builder's content, which can be shown anywhere. */
export class BuiltContent {
  protected readonly root: BuilderRoot;
  readonly #node: FrameNode;

  constructor(uiContext: object, className: string) {
    refuse(BuiltContent, OF_BUILDER_NODE);
    this.root = new BuilderRoot(sceneOf(uiContext, className));
    this.#node = new FrameNode(uiContext, this.root);
    keepAsIs(className, this);
  }

  getFrameNode(): FrameNode | null {
    return this.root.isBuilt ? this.#node : null;
  }

  update(argument: unknown): void {
    this.root.replaceArgument(argument);
  }

  flushState(): void {
    this.root.reread();
  }

  /** Resources follow the configuration by themselves. This is for code that has read it in some other way. */
  updateConfiguration(): void {
    this.root.reread();
  }

  recycle(): void {
    this.root.recycle();
  }

  reuse(parameters?: object): void {
    this.root.reuse(parameters);
  }

  inheritFreezeOptions(isEnabled: boolean): void {
    this.root.inheritsFreezing = isEnabled;
    this.root.presenceChanged();
  }

  dispose(): void {
    this.#node.dispose();
  }

  isDisposed(): boolean {
    return this.#node.isDisposed();
  }
}

export class BuilderNode extends BuiltContent {
  constructor(uiContext: object) {
    super(uiContext, 'BuilderNode');
  }

  build(builder: WrappedBuilder, argument?: unknown, options?: BuildOptions): void {
    this.root.run(builder, [argument], options);
  }
}

export class ReactiveBuilderNode extends BuiltContent {
  constructor(uiContext: object) {
    super(uiContext, 'ReactiveBuilderNode');
  }

  build(builder: WrappedBuilder, options: BuildOptions, ...args: unknown[]): void {
    this.root.run(builder, args, options);
  }
}
