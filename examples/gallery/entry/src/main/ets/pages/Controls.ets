import { Exhibit, Room } from '../parts/Exhibit'

const SIZES: string[] = ['Small', 'Large']

@Entry
@Component
struct Controls {
  @State name: string = ''
  @State level: number = 40
  @State isOn: boolean = true

  build() {
    Column() {
      Room({ title: 'Controls' }) {
        Exhibit({ title: 'TextInput, TextArea and Search' }) {
          TextInput({ placeholder: 'Your name', text: $$this.name })
          Text(`Hello, ${this.name || 'stranger'}`)
          TextArea({ placeholder: 'A few lines' })
          Search({ placeholder: 'Look for' })
        }
        Exhibit({ title: 'Toggle, Checkbox and Radio' }) {
          Row({ space: 12 }) {
            Toggle({ type: ToggleType.Switch, isOn: $$this.isOn }).accessibilityText('Switch')
            Checkbox().select($$this.isOn).accessibilityText('The same, as a box')
            ForEach(SIZES, (size: string, index: number) => {
              Radio({ value: size, group: 'size' }).checked(index === 0).accessibilityText(size)
              Text(size)
            })
          }
        }
        Exhibit({ title: 'Slider, Progress and LoadingProgress' }) {
          Slider({ value: $$this.level }).accessibilityText('Level')
          Progress({ value: this.level })
          LoadingProgress().size({ width: 40, height: 40 }).enableLoading(this.isOn)
        }
        Exhibit({ title: 'Select and DatePicker' }) {
          Select([{ value: 'Tea' }, { value: 'Coffee' }]).value('Drink').accessibilityText('Drink')
          DatePicker().accessibilityText('Day')
        }
      }
    }
  }
}
