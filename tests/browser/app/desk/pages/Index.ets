import { common } from '@kit.AbilityKit';

@Entry
@Component
struct Index {
  @StorageLink('count') count: number = 0;
  @StorageLink('stack') stack: NavPathStack = new NavPathStack();
  @State name: string = '';

  @Builder
  destination() {
    NavDestination() {
      Text('far away')
    }
  }

  build() {
    Navigation(this.stack) {
      Button(`count ${this.count}`).onClick(() => this.count++)
      TextInput({ text: $$this.name })
      Text(`hello ${this.name}`)
      Button('go').onClick(() => AppStorage.get<NavPathStack>('stack')!.pushPathByName('far', null))
      Button('end').onClick(() => AppStorage.get<common.UIAbilityContext>('context')!.terminateSelf())
      Button('throw').onClick(() => {
        throw new Error('from a handler');
      })
      Button('throw later').onClick(() => {
        setTimeout(() => {
          throw new Error('from a timer');
        });
      })
      Button('spin').onClick(() => {
        while (true) {}
      })
    }
    .mode(NavigationMode.Stack)
    .navDestination(this.destination)
  }
}
