/** Tells the visitor which store holds what is beside it. */
@ComponentV2
export struct StoreNote {
  @Require @Param store: string;
  @Require @Param note: string;

  build() {
    Text() {
      Span(this.store).fontColor($r('app.color.store')).fontWeight(FontWeight.Bold)
      Span(` · ${this.note}`)
    }
    .fontSize(12)
    .fontColor($r('app.color.muted'))
  }
}
