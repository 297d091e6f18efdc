import type { Scene } from '../tree/scene.ts';
import { Presence, View } from '../tree/view.ts';

/** A view that the app places by hand. It outlives the place where it is, and ends only when it is disposed of. */
export class Movable extends View {
  constructor(scene: Scene) {
    super(scene);
    this.presence = Presence.Detached;
  }

  /** With no parent it leaves the page, and keeps its state. */
  moveTo(parent: View | undefined, index = parent?.children.length ?? 0): void {
    this.parent?.setChildren(this.parent.children.filter((child) => child !== this));
    this.parent = parent;
    parent?.setChildren(parent.children.toSpliced(index, 0, this));
    this.presence = parent ? Presence.Shown : Presence.Detached;
    // Its ancestors have changed, even if its presence has not.
    this.presenceChanged();
  }

  override destroy(): void {
    this.moveTo(undefined);
  }

  dispose(): void {
    if (this.isDestroyed) return;
    super.destroy();
    this.parent?.setChildren(this.parent.children.filter((child) => child !== this));
    this.parent = undefined;
  }
}

const forgotten = /* @__PURE__ */ new FinalizationRegistry<Movable>((view) =>
  view.scene.scheduler.afterPass(() => view.dispose()),
);

/** As on a device, a node that the app has dropped without `dispose()` ends when its handle is collected. */
export function disposeWith(handle: object, view: Movable): void {
  forgotten.register(handle, view);
}
