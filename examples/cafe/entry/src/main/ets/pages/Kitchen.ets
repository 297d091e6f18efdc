import { connectOrders, Order, Orders } from '../model/Orders';
import { Card } from '../parts/Card';

@Extend(Text)
function muted() {
  .fontSize(14)
  .fontColor($r('app.color.muted'))
}

@ComponentV2
struct Ticket {
  @Require @Param order: Order;
  @Event onServe: () => void;

  build() {
    Card() {
      Column() {
        Text(this.order.name).fontSize($r('app.float.heading'))
        Row({ space: 8 }) {
          Text(this.order.drink).muted()
          if (this.order.isLarge) {
            Text($r('app.string.large')).muted()
          }
        }
      }
      .alignItems(HorizontalAlign.Start)
      .layoutWeight(1)

      Button($r('app.string.serve')).onClick(() => this.onServe())
    }
  }
}

@Entry
@ComponentV2
struct Kitchen {
  @Local orders: Orders = connectOrders();

  build() {
    Column({ space: 12 }) {
      Text($r('app.string.served', this.orders.all.length - this.orders.waiting.length)).muted()
      if (this.orders.waiting.length === 0) {
        Text($r('app.string.idle')).fontSize($r('app.float.heading'))
      }
      List({ space: 8 }) {
        Repeat(this.orders.waiting)
          .each((each: RepeatItem<Order>) => {
            ListItem() {
              Ticket({ order: each.item, onServe: () => { each.item.isServed = true; } })
            }
          })
          .key((order: Order) => order.id)
      }
      .layoutWeight(1)
    }
    .height('100%')
    .padding(16)
  }
}
