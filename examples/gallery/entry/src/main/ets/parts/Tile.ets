/** A coloured box with a label, to show where a container puts its children. */
@Component
export struct Tile {
  @Prop label: string

  build() {
    Text(this.label)
      .padding(10)
      .borderRadius(8)
      .backgroundColor($r('sys.color.comp_emphasize_secondary'))
  }
}
