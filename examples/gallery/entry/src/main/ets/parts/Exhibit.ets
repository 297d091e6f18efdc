/** A page of the gallery. */
@Component
export struct Room {
  @Prop title: string
  @Prop isFirst: boolean = false
  @BuilderParam content: () => void

  build() {
    Scroll() {
      Column({ space: 12 }) {
        Text(this.title).fontSize(24).fontWeight(FontWeight.Bold)
        this.content()
        if (!this.isFirst) {
          Button('All rooms', { buttonStyle: ButtonStyleMode.TEXTUAL })
            .onClick(() => this.getUIContext().getRouter().back({ url: 'pages/Index' }))
        }
      }
      .alignItems(HorizontalAlign.Start)
      .padding(16)
    }
    .size({ width: '100%', height: '100%' })
    .align(Alignment.Top)
    .backgroundColor($r('sys.color.background_secondary'))
  }
}

/** A card that shows one thing. */
@Component
export struct Exhibit {
  @Prop title: string
  @BuilderParam content: () => void

  build() {
    Column({ space: 8 }) {
      Text(this.title).fontSize(13).fontColor($r('sys.color.font_secondary'))
      this.content()
    }
    .alignItems(HorizontalAlign.Start)
    .width('100%')
    .padding(12)
    .borderRadius(16)
    .backgroundColor($r('sys.color.comp_background_primary'))
  }
}
