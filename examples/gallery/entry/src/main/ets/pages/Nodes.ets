import { BuilderNode, ComponentContent, FrameNode, NodeContent, NodeController, TextModifier } from '@kit.ArkUI'
import { Exhibit, Room } from '../parts/Exhibit'

interface Caption {
  text: string
}

@Component
struct Tally {
  @Prop text: string
  @State count: number = 0

  build() {
    Button(`${this.text}: ${this.count}`).onClick(() => this.count++)
  }
}

@Builder
function tally(caption: Caption) {
  Tally({ text: caption.text })
}

/** Its node keeps the count, whichever container shows it. */
class Traveller extends NodeController {
  private node?: BuilderNode<[Caption]>

  makeNode(context: UIContext): FrameNode | null {
    if (!this.node) {
      this.node = new BuilderNode(context)
      this.node.build(wrapBuilder(tally), { text: 'Presses' })
    }
    return this.node.getFrameNode()
  }
}

class Lamp implements AttributeModifier<ButtonAttribute> {
  isOn: boolean = false

  applyNormalAttribute(button: ButtonAttribute): void {
    button.backgroundColor(this.isOn ? '#B35C00' : '#5F6368').borderRadius(this.isOn ? 20 : 4)
  }

  applyPressedAttribute(button: ButtonAttribute): void {
    button.scale({ x: 0.9, y: 0.9 })
  }
}

@Entry
@Component
struct Nodes {
  @State lamp: Lamp = new Lamp()
  @State heading: TextModifier = new TextModifier().fontSize(16).letterSpacing(2)
  @State isLeft: boolean = true
  private traveller: Traveller = new Traveller()
  private added: NodeContent = new NodeContent()

  add(): void {
    const node = new FrameNode(this.getUIContext())
    node.commonAttribute.margin({ top: 4 })
    node.addComponentContent(new ComponentContent(this.getUIContext(), wrapBuilder(tally), { text: 'Added' }))
    this.added.addFrameNode(node)
  }

  build() {
    Column() {
      Room({ title: 'Nodes' }) {
        Exhibit({ title: 'Attribute modifiers' }) {
          Button('Lamp').attributeModifier(this.lamp).onClick(() => {
            this.lamp.isOn = !this.lamp.isOn
          })
          Text('Press to enlarge').attributeModifier(this.heading).onClick(() => this.heading.fontSize(24))
        }
        Exhibit({ title: 'NodeContainer' }) {
          Row() {
            if (this.isLeft) {
              NodeContainer(this.traveller)
            }
            Blank()
            if (!this.isLeft) {
              NodeContainer(this.traveller)
            }
          }
          .width('100%')
          Button('Move it', { buttonStyle: ButtonStyleMode.NORMAL }).onClick(() => {
            this.isLeft = !this.isLeft
          })
        }
        Exhibit({ title: 'ContentSlot' }) {
          Button('Add a node', { buttonStyle: ButtonStyleMode.NORMAL }).onClick(() => this.add())
          ContentSlot(this.added)
        }
      }
    }
  }
}
