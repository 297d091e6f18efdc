import { ColorMetrics } from '@kit.ArkUI'
import { Exhibit, Room } from '../parts/Exhibit'

const TINT = ColorMetrics.numeric(0x0a59f7).blendColor(ColorMetrics.rgba(255, 255, 255, 0.2))
const DOT = $r('app.media.dot')

@Entry
@Component
struct Containers {
  @State breakpoint: string = ''
  @State tool: string = 'Inbox'
  timer: TextTimerController = new TextTimerController()

  build() {
    Column() {
      Room({ title: 'Containers' }) {
        Exhibit({ title: `GridRow, at ${this.breakpoint}` }) {
          GridRow({ columns: { sm: 4, md: 8 }, gutter: 8 }) {
            ForEach([1, 2, 1, 3, 1], (span: number) => {
              GridCol({ span }) {
                Text(`span ${span}`).fontColor(Color.White)
              }
              .height(36)
              .borderRadius(8)
              .backgroundColor(TINT)
            })
          }
          .onBreakpointChange((name: string) => this.breakpoint = name)
        }
        Exhibit({ title: 'SideBarContainer' }) {
          SideBarContainer(SideBarContainerType.Embed) {
            Column() {
              Text('Folders')
            }
            .justifyContent(FlexAlign.Center)
            .backgroundColor($r('sys.color.comp_background_tertiary'))

            Column() {
              Text('Letters')
            }
            .justifyContent(FlexAlign.Center)
          }
          .sideBarWidth(120)
          .minSideBarWidth(100)
          .maxSideBarWidth(200)
          .controlButton({ left: 8, top: 8 })
          .height(110)
        }
        Exhibit({ title: "Navigation's toolbar and menus" }) {
          Navigation() {
            Text(`${this.tool} is empty`)
          }
          .title('Mail')
          .titleMode(NavigationTitleMode.Mini)
          .mode(NavigationMode.Stack)
          .menus([{ value: 'Drafts', icon: DOT, action: () => this.tool = 'Drafts' }])
          .toolbarConfiguration(['Inbox', 'Sent', 'Bin'].map((value: string): ToolbarItem => ({
            value,
            icon: DOT,
            status: value === this.tool ? ToolbarItemStatus.ACTIVE : ToolbarItemStatus.NORMAL,
            action: () => this.tool = value
          })))
          .height(150)
        }
        Exhibit({ title: 'Badge and overlay' }) {
          Row({ space: 24 }) {
            Badge({ count: 120, style: {} }) {
              Text('Unread').padding(10)
            }
            Image(DOT).size({ width: 64, height: 64 }).overlay('New', { align: Alignment.Center })
            Text('Card').padding(20).borderWidth(1).overlay('★', { align: Alignment.TopEnd, offset: { x: -4 } })
          }
        }
        Exhibit({ title: 'TextTimer and TextClock' }) {
          Row({ space: 12 }) {
            TextTimer({ controller: this.timer }).format('mm:ss.S')
            Button('Start', { controlSize: ControlSize.SMALL }).onClick(() => this.timer.start())
            Button('Pause', { controlSize: ControlSize.SMALL }).onClick(() => this.timer.pause())
            TextClock().format('EEE HH:mm')
          }
        }
        Exhibit({ title: 'DataPanel and Gauge' }) {
          Row({ space: 24 }) {
            DataPanel({ values: [30, 20, 15] }).size({ width: 110, height: 110 }).strokeWidth(16)
            Gauge({ value: 21, min: 0, max: 30 }) {
              Text('21°').fontSize(24)
            }
            .startAngle(225)
            .endAngle(135)
            .strokeWidth(10)
            .size({ width: 110, height: 110 })
          }
          DataPanel({ values: [30, 20, 15], type: DataPanelType.Line }).height(8)
        }
        Exhibit({ title: 'Marquee, ImageSpan, Hyperlink and Navigator' }) {
          Marquee({ start: true, src: 'A line that is too long for its room passes through it, again and again.' })
          Text() {
            Span('A picture ')
            ImageSpan(DOT).size({ width: 18, height: 18 })
            Span(' in a line')
          }
          Hyperlink('https://example.com', 'A page elsewhere')
          Navigator({ type: NavigationType.Back }) {
            Text('Back to the gallery').fontColor($r('sys.color.brand'))
          }
        }
      }
    }
  }
}
