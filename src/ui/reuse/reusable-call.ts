import { checkFunction } from '../../core/base/errors.ts';
import { untracked } from '../../core/signals/signal.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import { componentAbove } from '../lifecycle/activity.ts';
import { freezing } from '../lifecycle/freezing.ts';
import { Destination } from '../navigation/destination.ts';
import { CustomView } from '../structs/custom-view.ts';
import { callUnits, componentPlugins } from '../structs/plugins.ts';
import type { StructClass } from '../structs/struct.ts';
import { Call, type Describe } from '../tree/call.ts';
import { Element } from '../tree/element.ts';
import { View } from '../tree/view.ts';
import { Pool, type Pooled, type ReuseKey } from './pool.ts';
import { askForReceipt } from './receipts.ts';
import { recycling } from './recycling.ts';

/** These hide their children's nodes and keep count of which, so a node cannot move to another container. */
const PAGERS = ['Swiper', 'Tabs'];

/** `@Reusable` and `@ReusableV2` */
export function declareReusable(type: StructClass): void {
  callUnits.set(type, ReusableCall);
  componentPlugins.add(recycling).add(freezing);
}

/** The unit of one call of a reusable component. The component is its child, and may come from a pool and go to one. */
class ReusableCall extends View {
  declare children: Pooled[];
  /** Its latest evaluation, less the attributes that name the pool. */
  call: Call | undefined;
  readonly #type: StructClass;
  readonly #self: unknown;
  readonly #describe: Describe;

  constructor(parent: View, type: StructClass, self: unknown, describe: Describe) {
    super(parent);
    this.#type = type;
    this.#self = self;
    this.#describe = describe;
  }

  override get label(): string {
    return this.#type.name;
  }

  override destroy(): void {
    const [[view], owner] = [this.children, this.#owner()];
    if (view?.hasAppeared && owner && !owner.isDestroyed) {
      this.children = [];
      askForReceipt(view);
      Pool.of(owner).put(view);
    }
    super.destroy();
  }

  protected override update(): void {
    const call = new Call(this.#self);
    this.track(() => this.#describe(call));
    const { reuse, reuseId } = call.attributes;
    delete call.attributes.reuse;
    delete call.attributes.reuseId;
    this.call = call;
    if (this.children.length) this.children[0].invalidate();
    else untracked(() => this.#fill(this.#keyOf(call, reuse ? idFrom(reuse[0]) : reuseId?.[0])));
  }

  #fill(key: ReuseKey): void {
    const owner = this.#owner();
    const view = owner && Pool.of(owner).take(this.#type, key);
    if (view) {
      view.parent = this;
      this.setChildren([view]);
      view.presenceChanged();
    } else new ReusableView(this, this.#type, this.#self, key).mount();
  }

  /** Beside the id, it has all that is settled for good when a component is created. */
  #keyOf({ attributes: { args, ...attributes } }: Call, id: unknown): ReuseKey {
    const container = this.closest(Element);
    return [
      String(id || this.#type.name),
      this.#self,
      args.find((arg) => arg instanceof LocalStorage),
      Object.keys(attributes).length > 0,
      PAGERS.includes(container?.type ?? '') && container,
    ];
  }

  /** The component whose code makes the call. There is none for the root of a destination, which is not pooled. */
  #owner(): CustomView | undefined {
    if (this.closest(Destination)?.closest(Element) === this.closest(Element)) return undefined;
    let owner = componentAbove(this);
    while (owner && owner.instance?.struct !== this.#self) owner = componentAbove(owner);
    return owner ?? componentAbove(this);
  }
}

/** A component that takes its arguments from whichever call it is under. */
class ReusableView extends CustomView implements Pooled {
  readonly key: ReuseKey;

  constructor(parent: ReusableCall, type: StructClass, self: unknown, key: ReuseKey) {
    super(parent, type, self, (call) => Object.assign(call, (this.parent as ReusableCall).call));
    this.key = key;
  }

  override rerun(): void {
    if (this.parent instanceof ReusableCall) super.rerun();
  }
}

/** For the argument of `.reuse()`. */
function idFrom(options: unknown): unknown {
  const { reuseId } = Object(options);
  if (reuseId === undefined) return undefined;
  checkFunction(reuseId, 'The reuseId of reuse');
  return reuseId();
}
