import type { CustomView } from '../structs/custom-view.ts';
import { Presence, View } from '../tree/view.ts';

/** For each struct. It is the default of a device's shared pools. */
const MAX_POOLED = 100;

/** A pooled component serves only a call whose key has the same items. */
export type ReuseKey = readonly unknown[];

export interface Pooled extends CustomView {
  readonly key: ReuseKey;
}

/** Holds a component's recycled children off the page. As a child of that component, it ends with it. */
export class Pool extends View {
  /** The oldest is the first. */
  declare children: Pooled[];

  static of(owner: CustomView): Pool {
    return owner.children.find((child) => child instanceof Pool) ?? new Pool(owner).mount();
  }

  constructor(owner: CustomView) {
    super(owner);
    this.presence = Presence.Detached;
  }

  put(view: Pooled): void {
    this.children.push(view);
    view.parent = this;
    view.presenceChanged();
    const alike = this.children.filter(({ type }) => type === view.type);
    if (alike.length > MAX_POOLED) this.#remove(alike[0]).destroy();
  }

  take(type: unknown, key: ReuseKey): Pooled | undefined {
    const fits = (view: Pooled): boolean => view.type === type && view.key.every((item, index) => item === key[index]);
    const found = this.children.findLast(fits);
    return found && this.#remove(found);
  }

  override childrenChanged(): void {}

  override listNodes(): void {}

  override takeBack(): boolean {
    return false;
  }

  #remove(view: Pooled): Pooled {
    this.children.splice(this.children.indexOf(view), 1);
    return view;
  }
}
