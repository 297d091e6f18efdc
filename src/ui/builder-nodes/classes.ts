/** The classes of `@ohos.arkui.node`. */

export { BuilderNode, ReactiveBuilderNode } from './builder-node.ts';
export { ComponentContent, ReactiveComponentContent } from './component-content.ts';
export { NodeContent } from './content-slot.ts';
export { FrameNode } from './frame-node.ts';
export { NodeController } from './node-container.ts';
export * as typeNode from './type-node.ts';
