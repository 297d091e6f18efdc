import { ComponentContent } from '@kit.ArkUI'

@Builder
function mark() {
  Text('mark')
}

@Entry
@Component
struct Choosing {
  @State size: string = 'S'
  @State day: Date = new Date(2024, 0, 1)
  content: ComponentContent<Object> = new ComponentContent(this.getUIContext(), wrapBuilder(mark))

  build() {
    SideBarContainer() {
      Button('In the bar')
      GridRow() {
        GridCol() {
          TextPicker({ range: ['S', 'M'], value: $$this.size })
        }
        GridCol() {
          CalendarPicker({ selected: $$this.day })
        }
        GridCol() {
          Text(`${this.size} ${this.day.getDate()}`)
        }
        .overlay(this.content)
      }
    }
  }
}
