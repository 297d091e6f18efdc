@Entry
@Component
struct Media {
  pen: CanvasRenderingContext2D = new CanvasRenderingContext2D()
  player: VideoController = new VideoController()
  web: WebController = new WebController()
  @State said: string = ''

  build() {
    Column() {
      Canvas(this.pen).onReady(() => {
        this.pen.drawImage(new ImageBitmap('data:image/png;base64,AA=='), 0, 0)
        this.said = `${this.pen.width} ${this.pen.measureText('a').width}`
      })
      Image($r('sys.media.ohos_ic_public_add')).fillColor(Color.Red).accessibilityText('Add')
      SymbolGlyph($r('sys.symbol.star')).accessibilityText('Star')
      Polyline().points([[0, 0], [1, 1]])
      Video({ src: 'clip.mp4', controller: this.player }).autoPlay(true)
      Web({ src: '', controller: this.web }).onControllerAttached(() => this.web.loadData({ data: 'Hello' }))
      Text(this.said)
    }
  }
}
