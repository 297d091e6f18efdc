class Rows {
  totalCount(): number { return 1000 }
  getData(index: number): number { return index }
  registerDataChangeListener() {}
  unregisterDataChangeListener() {}
}

@ObservedV2
class Settings {
  @Trace isOn: boolean = false
}

@Entry
@ComponentV2
struct Controls {
  @Local settings: Settings = new Settings()
  @Local color: string = 'none'
  rows: Rows = new Rows()

  build() {
    Tabs() {
      TabContent() {
        Column() {
          Checkbox().onChange((isOn: boolean) => { this.settings.isOn = isOn })
          Select([{ value: 'Red' }, { value: 'Blue' }]).onSelect((_: number, value: string) => { this.color = value })
          Text(`${this.settings.isOn} ${this.color}`)
        }
      }.tabBar('Form')
      TabContent() {
        List() {
          LazyForEach(this.rows, (n: number) => { ListItem() { Button(`row ${n}`) } }, (n: number) => `${n}`)
        }
      }.tabBar('Rows')
    }
  }
}
