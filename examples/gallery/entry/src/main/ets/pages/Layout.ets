import { Exhibit, Room } from '../parts/Exhibit'
import { Tile } from '../parts/Tile'

const TREES: string[] = ['Alder', 'Birch', 'Chestnut', 'Elm', 'Hawthorn', 'Larch', 'Rowan']

@Entry
@Component
struct Layout {
  build() {
    Column() {
      Room({ title: 'Layout' }) {
        Exhibit({ title: 'Row, Blank and Divider' }) {
          Row() {
            Tile({ label: 'Start' })
            Blank()
            Tile({ label: 'End' })
          }
          .width('100%')
          Divider()
        }
        Exhibit({ title: 'Flex' }) {
          Flex({ wrap: FlexWrap.Wrap }) {
            ForEach(TREES, (tree: string) => {
              Tile({ label: tree }).margin(2)
            })
          }
        }
        Exhibit({ title: 'Stack, Image and Span' }) {
          Stack({ alignContent: Alignment.BottomStart }) {
            Image($r('app.media.hills')).width(200).borderRadius(8).accessibilityText('Hills')
            Text() {
              Span('Hills ').fontWeight(FontWeight.Bold)
              Span('at noon')
            }
            .fontColor(Color.White)
            .margin(6)
          }
        }
        Exhibit({ title: 'RelativeContainer' }) {
          RelativeContainer() {
            Tile({ label: 'Anchor' }).id('anchor')
            Tile({ label: 'Below and after it' }).alignRules({
              top: { anchor: 'anchor', align: VerticalAlign.Bottom },
              left: { anchor: 'anchor', align: HorizontalAlign.End },
            })
          }
          .height(80)
        }
        Exhibit({ title: 'Circle, Rect and Line' }) {
          Row({ space: 12 }) {
            Circle({ width: 40, height: 40 }).fill($r('sys.color.brand'))
            Rect({ width: 60, height: 40 }).radius(8).fill($r('sys.color.confirm'))
            Line({ width: 60, height: 40 }).endPoint([60, 40]).stroke($r('sys.color.warning')).strokeWidth(2)
          }
        }
      }
    }
  }
}
