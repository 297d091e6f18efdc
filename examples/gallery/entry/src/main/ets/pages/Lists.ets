import { Exhibit, Room } from '../parts/Exhibit'
import { Tile } from '../parts/Tile'

const DAYS: string[] = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday']

@Entry
@Component
struct Lists {
  private stack: NavPathStack = new NavPathStack()

  @Builder
  week() {
    Text('This week').fontWeight(FontWeight.Bold)
  }

  @Builder
  day(name: string) {
    NavDestination() {
      Text(`Nothing is planned for ${name}.`)
    }
    .title(name)
  }

  build() {
    Column() {
      Room({ title: 'Lists' }) {
        Exhibit({ title: 'List, in a Navigation' }) {
          Navigation(this.stack) {
            List({ space: 4 }) {
              ListItemGroup({ header: this.week, space: 4 }) {
                ForEach(DAYS, (day: string) => {
                  ListItem() {
                    Text(day).width('100%').padding(8).onClick(() => this.stack.pushPathByName(day, undefined))
                  }
                })
              }
            }
          }
          .hideTitleBar(true)
          .navDestination(this.day)
          .height(160)
        }
        Exhibit({ title: 'Grid and WaterFlow, in Tabs' }) {
          Tabs() {
            TabContent() {
              Grid() {
                ForEach(DAYS, (day: string) => {
                  GridItem() {
                    Tile({ label: day.slice(0, 3) })
                  }
                })
              }
              .columnsTemplate('1fr 1fr 1fr')
              .rowsGap(4)
            }
            .tabBar('Grid')
            TabContent() {
              WaterFlow() {
                ForEach(DAYS, (day: string) => {
                  FlowItem() {
                    Tile({ label: day })
                  }
                })
              }
              .columnsTemplate('1fr 1fr')
              .rowsGap(4)
            }
            .tabBar('WaterFlow')
          }
          .height(190)
        }
        Exhibit({ title: 'Swiper' }) {
          Swiper() {
            ForEach(DAYS, (day: string) => {
              Text(day).textAlign(TextAlign.Center)
            })
          }
          .height(100)
        }
      }
    }
  }
}
