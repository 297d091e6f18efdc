@ComponentV2
export struct ProgressRing {
  @Require @Param done: number;
  @Require @Param total: number;

  build() {
    Stack() {
      Progress({ value: this.done, total: this.total, type: ProgressType.Ring })
        .width(140)
        .style({ strokeWidth: 12 })
        .accessibilityText('Tasks done')
      Column() {
        Text(`${this.done} of ${this.total}`).fontSize(24).fontWeight(FontWeight.Bold)
        Text('done').fontSize(14).fontColor($r('app.color.muted'))
      }
    }
  }
}
