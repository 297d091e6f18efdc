import { webview } from '@kit.ArkWeb'
import { Exhibit, Room } from '../parts/Exhibit'

const RAIN: number[] = [42, 35, 58, 71, 49, 23]

@Entry
@Component
struct Media {
  pen: CanvasRenderingContext2D = new CanvasRenderingContext2D(new RenderingContextSettings(true))
  player: VideoController = new VideoController()
  browser: webview.WebviewController = new webview.WebviewController()
  @State isLiked: boolean = false
  @State second: number = 0

  drawChart() {
    const pen = this.pen
    const step = pen.width / RAIN.length
    const paint = pen.createLinearGradient(0, 0, 0, pen.height)
    paint.addColorStop(0, '#0A59F7')
    paint.addColorStop(1, '#400A59F7')
    pen.font = '12vp sans-serif'
    pen.textAlign = 'center'
    RAIN.forEach((amount: number, month: number) => {
      pen.fillStyle = paint
      pen.fillRect(month * step + 8, pen.height - amount, step - 16, amount)
      pen.fillStyle = Color.Gray
      pen.fillText(`${amount} mm`, (month + 0.5) * step, pen.height - amount - 6)
    })
  }

  build() {
    Column() {
      Room({ title: 'Media' }) {
        Exhibit({ title: 'Canvas' }) {
          Canvas(this.pen).height(96).onReady(() => this.drawChart())
        }
        Exhibit({ title: 'Image, SymbolGlyph and SymbolSpan' }) {
          Row({ space: 12 }) {
            Image($r('sys.media.ohos_ic_public_clock')).width(24)
            Image($r('sys.media.ohos_ic_public_add'))
              .height(36)
              .padding(8)
              .borderRadius(18)
              .backgroundColor($r('sys.color.brand'))
              .fillColor(Color.White)
            SymbolGlyph(this.isLiked ? $r('sys.symbol.heart_fill') : $r('sys.symbol.heart'))
              .fontSize(24)
              .fontColor([$r('sys.color.warning')])
              .accessibilityText('Like')
              .onClick(() => { this.isLiked = !this.isLiked })
            Text() {
              SymbolSpan($r('sys.symbol.lock_fill'))
              Span(' Private')
            }
          }
        }
        Exhibit({ title: 'Shapes' }) {
          Row({ space: 12 }) {
            Circle({ width: 32, height: 32 }).fill('#ED6F21')
            Rect({ width: 40, height: 32, radius: [12, 0, 12, 0] }).fill('#64BB5C')
            Ellipse({ width: 48, height: 28 }).fill('#0A59F7')
            Polygon().points([[16, 0], [32, 32], [0, 32]]).fill('#E84026')
            Polyline()
              .points([[0, 28], [12, 8], [24, 22], [36, 2]])
              .fillOpacity(0)
              .stroke('#0A59F7')
              .strokeWidth(3)
              .strokeLineJoin(LineJoinStyle.Round)
            Path().commands('M0 32 Q16 -24 32 32 Z').fill('#A07CE8')
            Line().endPoint([24, 32]).stroke(Color.Gray).strokeWidth(2).strokeDashArray([4, 3])
          }
        }
        Exhibit({ title: 'Video' }) {
          Video({ src: $rawfile('sunrise.webm'), controller: this.player })
            .height(140)
            .borderRadius(8)
            .onUpdate((event: PlaybackInfo) => { this.second = event.time })
          Row({ space: 12 }) {
            Button('Play').onClick(() => this.player.start())
            Text(`At ${this.second} s`)
          }
        }
        Exhibit({ title: 'Web' }) {
          Web({ src: $rawfile('leaflet/index.html'), controller: this.browser }).height(90).darkMode(WebDarkMode.Auto)
          Row({ space: 12 }) {
            Button('Load data').onClick(() => this.browser.loadData('<p>From a string</p>', 'text/html', 'UTF-8'))
            Button('Backward').onClick(() => this.browser.backward())
          }
        }
      }
    }
  }
}
