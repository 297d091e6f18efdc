import { router } from '@kit.ArkUI'

PersistentStorage.persistProp('visits', 5)
const storage = new LocalStorage({ 'taps': 0 })

@Entry(storage)
@Component
export struct Second {
  @StorageProp('visits') visits: number = 0
  @LocalStorageLink('taps') taps: number = 0

  build() {
    Column() {
      Text(`${router.getState().name} ${router.getParams()?.id}`)
      Button(`visits ${this.visits}, taps ${this.taps}`).onClick(() => { this.taps++ })
    }
  }
}
