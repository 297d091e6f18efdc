import { Exhibit, Room } from '../parts/Exhibit'

const TREES: string[] = ['Alder', 'Birch', 'Cedar', 'Damson', 'Elm', 'Fir', 'Ginkgo', 'Hazel']

@Entry
@Component
struct Gestures {
  @State heard: string = 'Tap, double-tap, hold or swipe'
  @State shift: number = 0
  @State zoom: number = 1
  @State turn: number = 0
  @State trees: string[] = TREES.slice()
  @State isLoading: boolean = false
  @State letter: number = 0
  private scroller: ListScroller = new ListScroller()

  @Builder
  fell(tree: string) {
    Button('Remove', { type: ButtonType.Normal })
      .height('100%')
      .backgroundColor($r('sys.color.warning'))
      .accessibilityText(`Remove ${tree}`)
      .onClick(() => { this.trees = this.trees.filter((each: string) => each !== tree) })
  }

  build() {
    Column() {
      Room({ title: 'Gestures' }) {
        Exhibit({ title: 'TapGesture, LongPressGesture and SwipeGesture' }) {
          Text(this.heard)
            .size({ width: '100%', height: 56 })
            .textAlign(TextAlign.Center)
            .borderRadius(12)
            .backgroundColor($r('sys.color.background_secondary'))
            .gesture(GestureGroup(GestureMode.Exclusive,
              TapGesture({ count: 2 }).onAction(() => { this.heard = 'Tapped twice' }),
              TapGesture().onAction(() => { this.heard = 'Tapped' }),
              LongPressGesture().onAction(() => { this.heard = 'Held' }),
              SwipeGesture({ direction: SwipeDirection.Horizontal }).onAction((event: GestureEvent) => {
                this.heard = Math.abs(event.angle) > 90 ? 'Swiped left' : 'Swiped right'
              })))
        }
        Exhibit({ title: 'PanGesture, PinchGesture and RotationGesture' }) {
          Stack() {
            Text('Drag, pinch or turn')
              .padding(20)
              .borderRadius(12)
              .fontColor(Color.White)
              .backgroundColor($r('sys.color.brand'))
              .translate({ x: this.shift })
              .scale({ x: this.zoom, y: this.zoom })
              .rotate({ angle: this.turn })
          }
          .size({ width: '100%', height: 96 })
          .gesture(GestureGroup(GestureMode.Parallel,
            PanGesture({ direction: PanDirection.Horizontal })
              .onActionUpdate((event: GestureEvent) => { this.shift = event.offsetX })
              .onActionEnd(() => { this.shift = 0 }),
            PinchGesture()
              .onActionUpdate((event: GestureEvent) => { this.zoom = event.scale })
              .onActionEnd(() => { this.zoom = 1 }),
            RotationGesture()
              .onActionUpdate((event: GestureEvent) => { this.turn = event.angle })
              .onActionEnd(() => { this.turn = 0 })))
        }
        Exhibit({ title: 'Refresh, swipeAction and AlphabetIndexer' }) {
          Row() {
            Refresh({ refreshing: $$this.isLoading, promptText: 'Replanting' }) {
              List({ scroller: this.scroller }) {
                ForEach(this.trees, (tree: string) => {
                  ListItem() {
                    Text(tree).size({ width: '100%', height: 48 })
                  }
                  .swipeAction({ end: this.fell(tree) })
                }, (tree: string) => tree)
              }
              .size({ width: '100%', height: '100%' })
              .divider({ strokeWidth: 1 })
            }
            .layoutWeight(1)
            .height(240)
            .onRefreshing(() => {
              setTimeout(() => {
                this.trees = TREES.slice()
                this.isLoading = false
              }, 1000)
            })

            AlphabetIndexer({ arrayValue: this.trees.map((tree: string) => tree[0]), selected: $$this.letter })
              .itemSize(24)
              .usingPopup(true)
              .onSelect((index: number) => this.scroller.scrollToIndex(index))
          }
          .width('100%')
        }
      }
    }
  }
}
