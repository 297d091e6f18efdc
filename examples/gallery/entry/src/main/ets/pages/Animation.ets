import { curves, matrix4 } from '@kit.ArkUI'
import { Exhibit, Room } from '../parts/Exhibit'

const TINTS: string[] = ['#0a59f7', '#64bb5c', '#ed6f21', '#ac49f5']

@Extend(Text)
function tile(tint: string) {
  .size({ width: 56, height: 56 })
  .borderRadius(12)
  .backgroundColor(tint)
  .fontColor(Color.White)
  .fontSize(12)
  .textAlign(TextAlign.Center)
}

@Entry
@Component
struct Animation {
  @State isFar: boolean = false
  @State isOn: boolean = false
  @State showsNote: boolean = false
  @State shake: number = 0
  @State order: number[] = [0, 1, 2, 3]

  shakeHead() {
    this.getUIContext().keyframeAnimateTo({ iterations: 2 }, [
      { duration: 80, event: () => { this.shake = 12 } },
      { duration: 160, event: () => { this.shake = -12 } },
      { duration: 80, event: () => { this.shake = 0 } },
    ])
  }

  build() {
    Column() {
      Room({ title: 'Animation' }) {
        Exhibit({ title: 'animateTo, with a spring and with keyframes' }) {
          Text('Tile')
            .tile(TINTS[this.isFar ? 2 : 0])
            .translate({ x: (this.isFar ? 200 : 0) + this.shake })
            .rotate({ angle: this.isFar ? 360 : 0 })
          Row({ space: 8 }) {
            Button('Roll').onClick(() => {
              this.getUIContext().animateTo({ curve: curves.springMotion(0.6, 0.6) }, () => { this.isFar = !this.isFar })
            })
            Button('Shake').onClick(() => this.shakeHead())
          }
        }
        Exhibit({ title: 'animation, filters and transform' }) {
          Row({ space: 16 }) {
            Text('Gray').tile(TINTS[1]).grayscale(this.isOn ? 1 : 0).animation({ duration: 400 })
            Text('Hue').tile(TINTS[1]).hueRotate(this.isOn ? 180 : 0).animation({ duration: 400, delay: 100 })
            Text('Skew')
              .tile(TINTS[1])
              .transform(matrix4.identity().skew(this.isOn ? -0.3 : 0, 0))
              .animation({ duration: 400, delay: 200 })
          }
          Button('Switch').onClick(() => { this.isOn = !this.isOn })
        }
        Exhibit({ title: 'transition, and a change of layout' }) {
          if (this.showsNote) {
            Text('This note slides in, and the card grows around it.')
              .transition(TransitionEffect.SLIDE.combine(TransitionEffect.OPACITY))
          }
          Row({ space: 8 }) {
            ForEach(this.order, (each: number) => {
              Text(`${each + 1}`).tile(TINTS[each])
            }, (each: number) => `${each}`)
          }
          Row({ space: 8 }) {
            Button('Note').onClick(() => {
              this.getUIContext().animateTo({ duration: 400 }, () => { this.showsNote = !this.showsNote })
            })
            Button('Reorder').onClick(() => {
              this.getUIContext().animateTo({ duration: 400 }, () => { this.order = [...this.order.slice(1), this.order[0]] })
            })
          }
        }
        Exhibit({ title: 'Swiper' }) {
          ForEach([false, true], (hasDigits: boolean) => {
            Swiper() {
              ForEach(TINTS, (tint: string, index: number) => {
                Text(`Slide ${index + 1}`).tile(tint).size({ width: '100%', height: 96 })
              })
            }
            .itemSpace(8)
            .prevMargin(hasDigits ? 0 : 16)
            .nextMargin(hasDigits ? 0 : 16)
            .indicator(hasDigits ?
              Indicator.digit().fontColor(Color.White).selectedFontColor(Color.White).right(0) :
              Indicator.dot().color('#80ffffff').selectedColor(Color.White).selectedItemWidth(20))
          })
        }
      }
    }
  }
}
