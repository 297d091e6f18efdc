import { counted, Line, rows } from '../model';

@Entry
@ComponentV2
struct Index {
  build() {
    List({ space: counted(2) }) {
      ForEach(counted(rows), (row: Line, index: number) => {
        ListItem() {
          Row({ space: counted(8) }) {
            Text(counted(`Row ${index}`))
            Text(counted(`${row.count}`))
          }
        }.height(counted(24))
      })
    }
  }
}
