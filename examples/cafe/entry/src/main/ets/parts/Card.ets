@Component
export struct Card {
  @BuilderParam content: () => void;

  build() {
    Row({ space: 12 }) {
      Image($r('app.media.cup')).width(28).height(28)
      this.content()
    }
    .width('100%')
    .padding(12)
    .borderRadius(16)
    .backgroundColor($r('app.color.card'))
  }
}
