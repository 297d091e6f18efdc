/** All that a window can draw. A site's build takes from here what its pages use. */

export * from './attributes/index.ts';
export * from './components/index.ts';
export * from './nodes/index.ts';
export { WindowView } from './window-view.ts';
