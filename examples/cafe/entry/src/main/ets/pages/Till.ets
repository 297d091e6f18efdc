import { common } from '@kit.AbilityKit';
import { connectOrders, Orders } from '../model/Orders';
import { Card } from '../parts/Card';

const DRINKS: string[] = ['Espresso', 'Flat white', 'Oolong'];

@Entry
@Component
struct Till {
  @Provide stack: NavPathStack = new NavPathStack();
  orders: Orders = connectOrders();
  private context = this.getUIContext().getHostContext() as common.UIAbilityContext;

  build() {
    Navigation(this.stack) {
      Column({ space: 8 }) {
        ForEach(DRINKS, (drink: string) => {
          Column() {
            Card() {
              Text(drink).fontSize($r('app.float.heading'))
            }
          }
          .width('100%')
          .onClick(() => this.stack.pushPathByName('Order', drink))
        }, (drink: string) => drink)

        Text($r('app.string.waiting', this.orders.waiting.length))
          .fontColor($r('app.color.muted'))
          .margin(8)
        Button($r('app.string.open_kitchen'))
          .onClick(() => this.context.startAbility({ abilityName: 'Kitchen' }))
      }
      .width('100%')
      .padding(16)
    }
    .title($r('app.string.menu'))
    .mode(NavigationMode.Stack)
  }
}
