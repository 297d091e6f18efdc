import { Room } from '../parts/Exhibit'

const ROOMS: string[] = [
  'Layout',
  'Containers',
  'Controls',
  'Pickers',
  'Lists',
  'Dialogs',
  'Animation',
  'Gestures',
  'Media',
  'Nodes',
]

@Entry
@Component
struct Index {
  build() {
    Column() {
      Room({ title: 'Gallery', isFirst: true }) {
        ForEach(ROOMS, (room: string) => {
          Button(room, { buttonStyle: ButtonStyleMode.NORMAL })
            .width('100%')
            .onClick(() => this.getUIContext().getRouter().pushUrl({ url: `pages/${room}` }))
        })
      }
    }
  }
}
