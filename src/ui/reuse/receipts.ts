/**
 * A reused component keeps its nodes, so input that was on its way when it was recycled would act on its next item.
 * The window therefore confirms each recycling, and until then the component's input counts as stale.
 */

import { hasStaleInput, unconfirmed } from '../lifecycle/activity.ts';
import type { Pages } from '../pages.ts';
import type { NodeId } from '../protocol.ts';
import type { CustomView } from '../structs/custom-view.ts';
import { Element } from '../tree/element.ts';
import type { Scene } from '../tree/scene.ts';

/** What the user asks for. Other events tell of an element's state, which stays true. Controls deal with their own. */
const ACTIONS = ['onClick', 'onKeyEvent', 'back'];

const receipts = new WeakMap<Scene, Receipt>();

export function addReceipts({ overlay, scene }: Pages): void {
  const { surface } = scene;
  const find = surface.find.bind(surface);
  receipts.set(scene, new Receipt(overlay, 'Receipt').mount().draw());
  surface.find = (id) => {
    const view = find(id);
    if (!(view instanceof Element) || !hasStaleInput(view)) return view;
    return {
      childrenPatch: () => view.childrenPatch(),
      // A callback among the arguments, as of a menu's item, is named by its place.
      handle: (event, args) => ACTIONS.includes(event) || event.includes('.') || view.handle(event, args),
    };
  };
}

/** Call this as a component goes to a pool. */
export function askForReceipt(view: CustomView): void {
  receipts.get(view.scene)?.ask(view);
}

/** Its arguments are the recyclings that await a receipt: the number of each, and the nodes of its component. */
class Receipt extends Element {
  readonly #awaited = new Map<CustomView, [number: number, nodes: NodeId[]]>();
  #count = 0;
  #isTelling = false;

  ask(view: CustomView): void {
    const nodes: NodeId[] = [];
    view.listNodes(nodes);
    unconfirmed.add(view);
    this.#awaited.set(view, [++this.#count, nodes]);
    if (!this.#isTelling) this.scene.scheduler.afterPass(() => this.#tell());
    this.#isTelling = true;
  }

  override handle(_event: string, [last]: unknown[]): void {
    for (const [view, [number]] of this.#awaited) {
      if (number > Number(last)) continue;
      this.#awaited.delete(view);
      unconfirmed.delete(view);
    }
  }

  #tell(): void {
    this.#isTelling = false;
    this.draw(this.translate({ args: [...this.#awaited.values()] }));
  }
}
