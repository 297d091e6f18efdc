import { connectOrders, Order } from '../model/Orders';

@Builder
export function orderForm(_name: string, drink: string) {
  OrderForm({ drink })
}

@Component
struct OrderForm {
  @Consume stack: NavPathStack;
  @Prop drink: string;
  @State name: string = '';
  @State isLarge: boolean = false;

  place(): void {
    const order = new Order();
    order.drink = this.drink;
    order.name = this.name.trim();
    order.isLarge = this.isLarge;
    connectOrders().all.push(order);
    this.stack.pop();
  }

  build() {
    NavDestination() {
      Column({ space: 16 }) {
        TextInput({ text: $$this.name, placeholder: $r('app.string.name') })
        Row() {
          Text($r('app.string.large'))
          Blank()
          Toggle({ type: ToggleType.Switch, isOn: $$this.isLarge }).accessibilityText($r('app.string.large'))
        }
        .width('100%')
        Button($r('app.string.place'))
          .width('100%')
          .enabled(this.name.trim() !== '')
          .onClick(() => this.place())
      }
      .padding(16)
    }
    .title(this.drink)
  }
}
