import { badArgument } from '../../core/base/errors.ts';
import type { Pages } from '../pages.ts';
import type { Scene } from '../tree/scene.ts';

const scenes = new WeakMap<object, Scene>();

/** Lets nodes be made outside UI code, where only a UIContext says which window they are for. */
export function addBuilderNodes({ scene }: Pages): void {
  scenes.set(scene.uiContext, scene);
}

export function sceneOf(uiContext: unknown, className: string): Scene {
  const scene = scenes.get(uiContext as object);
  if (!scene) throw badArgument(`The first argument of ${className}`, 'the result of getUIContext()', uiContext);
  return scene;
}
