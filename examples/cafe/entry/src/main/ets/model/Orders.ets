import { PersistenceV2, Type } from '@kit.ArkUI';
import { util } from '@kit.ArkTS';

@ObservedV2
export class Order {
  id: string = util.generateRandomUUID();
  @Trace drink: string = '';
  @Trace name: string = '';
  @Trace isLarge: boolean = false;
  @Trace isServed: boolean = false;
}

@ObservedV2
export class Orders {
  @Type(Order) @Trace all: Order[] = [];

  @Computed
  get waiting(): Order[] {
    return this.all.filter((order: Order) => !order.isServed);
  }
}

/** Every window of every tab gets the same orders, and they are there again after a restart. */
export function connectOrders(): Orders {
  return PersistenceV2.connect(Orders, () => new Orders())!;
}
