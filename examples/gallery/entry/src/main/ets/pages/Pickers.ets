import { Exhibit, Room } from '../parts/Exhibit'

const TEAS: string[] = ['Assam', 'Darjeeling', 'Jasmine', 'Oolong', 'Rooibos', 'Sencha']
const PLACES: TextCascadePickerRangeContent[] = [
  {
    text: 'Europe',
    children: [
      { text: 'Italy', children: [{ text: 'Rome' }, { text: 'Turin' }] },
      { text: 'Norway', children: [{ text: 'Bergen' }, { text: 'Oslo' }] }
    ]
  },
  { text: 'Asia', children: [{ text: 'Japan', children: [{ text: 'Kyoto' }, { text: 'Osaka' }] }] }
]

@Entry
@Component
struct Pickers {
  @State tea: number = 2
  @State place: string[] = ['Europe', 'Norway', 'Oslo']
  @State time: Date = new Date(2025, 4, 17, 7, 30)
  @State day: Date = new Date(2025, 4, 17)
  @State answer: string = 'Nothing is chosen yet'
  @State cups: number = 1
  @State stars: number = 3.5
  @State extras: string = ''
  @State query: string = ''

  build() {
    Column() {
      Room({ title: 'Pickers' }) {
        Exhibit({ title: 'Dialogs' }) {
          Flex({ wrap: FlexWrap.Wrap }) {
            Button('Date').margin(4).onClick(() => {
              this.getUIContext().showDatePickerDialog({
                selected: this.day,
                onDateAccept: (date: Date) => this.answer = date.toDateString()
              })
            })
            Button('Time').margin(4).onClick(() => {
              this.getUIContext().showTimePickerDialog({
                selected: this.time,
                useMilitaryTime: true,
                onAccept: (time: TimePickerResult) => this.answer = `${time.hour} h ${time.minute} min`
              })
            })
            Button('Text').margin(4).onClick(() => {
              this.getUIContext().showTextPickerDialog({
                range: TEAS,
                onAccept: (result: TextPickerResult) => this.answer = `${result.value}`
              })
            })
            Button('Calendar').margin(4).onClick(() => {
              CalendarPickerDialog.show({
                selected: this.day,
                onAccept: (date: Date) => this.answer = date.toDateString()
              })
            })
          }
          Text(this.answer)
        }
        Exhibit({ title: `CalendarPicker: ${this.day.toDateString()}` }) {
          CalendarPicker({ selected: $$this.day }).edgeAlign(CalendarAlign.START)
        }
        Exhibit({ title: `TextPicker: ${TEAS[this.tea]}` }) {
          TextPicker({ range: TEAS, selected: $$this.tea })
        }
        Exhibit({ title: `A cascade: ${this.place.join(', ')}` }) {
          TextPicker({ range: PLACES, value: $$this.place })
            .canLoop(false)
            .selectedBackgroundStyle({ color: $r('sys.color.comp_background_tertiary'), borderRadius: 12 })
        }
        Exhibit({ title: `TimePicker: ${this.time.toTimeString().slice(0, 5)}` }) {
          TimePicker({ selected: $$this.time })
        }
        Exhibit({ title: 'Counter and Rating' }) {
          Row({ space: 24 }) {
            Counter() {
              Text(`${this.cups}`)
            }
            .enableDec(this.cups > 0)
            .onInc(() => this.cups++)
            .onDec(() => this.cups--)

            Rating({ rating: $$this.stars })
          }
        }
        Exhibit({ title: `CheckboxGroup: ${this.extras || 'plain'}` }) {
          Row({ space: 6 }) {
            CheckboxGroup({ group: 'extras' })
              .accessibilityText('All')
              .onChange((result: CheckboxGroupResult) => this.extras = result.name.join(', '))
            Text('All')
            ForEach(['Milk', 'Honey'], (name: string) => {
              Checkbox({ name, group: 'extras' }).accessibilityText(name)
              Text(name)
            })
          }
        }
        Exhibit({ title: `Search: ${this.query}` }) {
          Search({ placeholder: 'Find a tea' })
            .searchButton('Search')
            .onSubmit((query: string) => this.query = query)
        }
      }
    }
  }
}
