import {
  AppStorageV2,
  type CollectionType,
  Computed,
  type ConnectOptions,
  type ConnectOptionsCollections,
  contextConstant,
  type IMonitor,
  type IMonitorValue,
  Monitor,
  type MonitorOptions,
  ObservedV2,
  type PersistenceErrorCallback,
  PersistenceV2,
  SyncMonitor,
  Trace,
  Type,
  transaction,
  UIAbility,
  UIUtils,
} from 'arkstage';

@ObservedV2
export class Item {
  @Trace static made = 0;
  @Trace price = 0;
}

@ObservedV2
export class Cart {
  @Type(Item) @Trace items: Item[] = [];
  @Type(Item) @Trace gift?: Item;
  @Trace private coupon = '';
  readonly owner: string;

  constructor(owner: string) {
    this.owner = owner;
  }

  @Computed
  get total(): number {
    return this.items.reduce((sum, { price }) => sum + price, this.coupon ? -1 : 0);
  }

  @Monitor('total', 'items.length')
  onTotal(monitor: IMonitor): void {
    monitor.dirty satisfies string[];
    monitor.value<number>('total') satisfies IMonitorValue<number> | undefined;
    // @ts-expect-error A path may have no value to report.
    monitor.value<number>().now;
  }

  @Monitor({ enableWildcard: true }, 'items.*')
  async onItems(): Promise<void> {}

  @SyncMonitor('coupon')
  onCoupon(): void {}
}

export class Mistakes {
  // @ts-expect-error Only getters are computed.
  @Computed field = 0;
  // @ts-expect-error Stored objects are built with no arguments, and a Cart needs one.
  @Type(Cart) cart?: Cart;
  // @ts-expect-error A monitor needs a path.
  @Monitor() onNothing(): void {}
}

const cart = AppStorageV2.connect(Cart, () => new Cart('guest')) satisfies Cart | undefined as Cart;
AppStorageV2.connect<Cart>(Cart, 'second', () => new Cart('guest'))?.total.toFixed();
// @ts-expect-error The result may be undefined.
AppStorageV2.connect(Cart).total;
// @ts-expect-error The creator has to make the class.
AppStorageV2.connect<Cart>(Cart, () => new Item());
AppStorageV2.remove(Cart);
AppStorageV2.keys() satisfies string[];

const options: ConnectOptions<Item> = {
  type: Item,
  defaultCreator: () => new Item(),
  areaMode: contextConstant.AreaMode.EL1,
};
PersistenceV2.globalConnect(options)?.price.toFixed();
PersistenceV2.connect(Cart, 'saved', () => new Cart('guest'))?.owner.toUpperCase();
// @ts-expect-error An area is not a string.
PersistenceV2.globalConnect({ type: Item, areaMode: 'EL1' });

const list: ConnectOptionsCollections<Item[], Item> = { type: Array<Item>, defaultSubCreator: () => new Item() };
PersistenceV2.globalConnect(list) satisfies CollectionType<Item> | undefined;
PersistenceV2.globalConnect({
  type: Map<string, Item>,
  defaultCreator: () => UIUtils.makeObserved(new Map<string, Item>()),
  defaultSubCreator: () => new Item(),
})?.get('rice') satisfies Item | undefined;
PersistenceV2.globalConnect({
  type: Array<Item>,
  defaultCreator: () => [],
  defaultSubCreator: () => new Item(),
})?.push(new Item());

const onFailure: PersistenceErrorCallback = (_key, reason, _message, oldValue) => {
  reason satisfies 'quota' | 'serialization' | 'unknown';
  oldValue?.trim();
};
PersistenceV2.notifyOnError(onFailure);
PersistenceV2.notifyOnError((key: string, reason: string, message: string) => console.log(key, reason, message));
PersistenceV2.notifyOnError(undefined);
PersistenceV2.save(Item);
PersistenceV2.remove('saved');

UIUtils.addMonitor(cart, ['total'], cart.onTotal, { isSynchronous: true } satisfies MonitorOptions);
UIUtils.clearMonitor(cart, 'total');
UIUtils.getTarget(cart) satisfies Cart;
UIUtils.applySync(() => cart.total) satisfies number;

export default class Shop extends UIAbility {
  buy(item: Item): Promise<Cart> {
    // @ts-expect-error The result has the function's type.
    transaction(() => cart.total) satisfies Promise<string>;
    // @ts-expect-error The function is given nothing.
    transaction((draft: Cart) => draft.total);
    return transaction(() => {
      cart.items.push(item);
      return cart;
    });
  }
}
