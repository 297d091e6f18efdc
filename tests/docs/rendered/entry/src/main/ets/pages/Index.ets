import { promptAction, router } from '@kit.ArkUI'

@Entry({ useSharedStorage: true })
@Component
struct Index {
  @StorageLink('count') count: number = 0
  @LocalStorageLink('name') name: string = 'nobody'
  stack: NavPathStack = new NavPathStack()

  aboutToAppear() {
    if (this.count < 0) throw new Error('bad start')
  }

  aboutToDisappear() {
    AppStorage.setOrCreate('gone', true)
  }

  build() {
    Navigation(this.stack) {
      Text($r('app.string.hello'))
      Image($r('app.media.logo')).accessibilityText('Logo')
      Text(`${this.name} ${this.count}`)
      TextInput({ text: $$this.name }).onSubmit(() => { AppStorage.setOrCreate('submitted', this.name) })
      Button('Add').onClick(() => { this.count++ })
      Button('Later').onClick(() => { setTimeout(() => { this.count += 10 }, 60000) })
      Button('Toast').onClick(() => promptAction.showToast({ message: 'Saved' }))
      Button('Next').onClick(() => router.pushUrl({ url: 'pages/Second', params: { id: 1 } }))
      Button('Route').onClick(() => this.stack.pushPathByName('far', null))
      Button('Throw').onClick(() => { throw new Error('bad click') })
      Button('Gone').visibility(Visibility.None)
    }
  }
}
