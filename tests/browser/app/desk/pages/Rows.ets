@Entry
@ComponentV2
struct Rows {
  @Local rows: number[] = Array.from({ length: 100000 }, (_: undefined, index: number) => index);

  build() {
    List({ initialIndex: 50000, space: 4 }) {
      Repeat(this.rows)
        .each((row: RepeatItem<number>) => {
          ListItem() {
            Text(`${row.item}`).height(40 + (row.item % 7) * 15)
          }
        })
        .virtualScroll()
    }
    .height(300)
  }
}
