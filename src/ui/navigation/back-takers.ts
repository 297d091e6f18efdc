import { Visibility } from '../enums.ts';
import type { Attributes } from '../protocol.ts';
import type { Scene } from '../tree/scene.ts';
import { Presence, type View } from '../tree/view.ts';

/** A view that uses presses of Back while it is in sight, as a Navigation does. */
export interface BackTaker extends View {
  /** How many it could use. */
  readonly backSteps: number;
}

const takersByScene = new WeakMap<Scene, Set<BackTaker>>();

/** They are listed, so that counting a window's steps back does not walk all its views at each frame. */
export function backTakersOf(scene: Scene): Set<BackTaker> {
  const takers = takersByScene.get(scene) ?? new Set();
  takersByScene.set(scene, takers);
  return takers;
}

/** Nothing shows in its place, and neither it nor an ancestor is hidden by `visibility`. */
export function isInSight(view: View): boolean {
  for (let each: View | undefined = view; each; each = each.parent) {
    const visibility = (each as { attributes?: Attributes }).attributes?.visibility?.[0];
    if (visibility === Visibility.Hidden || visibility === Visibility.None) return false;
  }
  return view.presence === Presence.Shown;
}
