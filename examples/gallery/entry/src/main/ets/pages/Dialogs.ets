import { Exhibit, Room } from '../parts/Exhibit'

@CustomDialog
struct Rename {
  controller?: CustomDialogController
  @Link name: string

  build() {
    Column({ space: 16 }) {
      Text('Name the trip').fontSize(20).fontWeight(FontWeight.Bold)
      TextInput({ text: $$this.name }).accessibilityText('Name')
      Button('Done').width('100%').onClick(() => this.controller?.close())
    }
    .padding(24)
  }
}

@Entry
@Component
struct Dialogs {
  @State name: string = 'Lisbon'
  @State last: string = 'nothing yet'
  @State hasSheet: boolean = false
  @State hasCover: boolean = false
  @State hasHint: boolean = false
  @State isPinned: boolean = true
  rename: CustomDialogController = new CustomDialogController({ builder: Rename({ name: this.name }) })

  confirmDeletion() {
    this.getUIContext().showAlertDialog({
      title: `Delete ${this.name}?`,
      message: 'Its tickets and notes go with it.',
      primaryButton: { value: 'Keep', action: () => { this.last = 'kept' } },
      secondaryButton: { value: 'Delete', fontColor: $r('sys.color.warning'), action: () => { this.last = 'deleted' } },
      cancel: () => { this.last = 'left the alert' },
    })
  }

  chooseTransport() {
    this.getUIContext().showActionSheet({
      title: 'Getting there',
      message: 'How will you travel?',
      sheets: ['Train', 'Ferry', 'Bicycle'].map((title: string): SheetInfo => {
        return { title, action: () => { this.last = title } }
      }),
      confirm: { value: 'Decide later', action: () => {} },
    })
  }

  @Builder
  packingList() {
    Column({ space: 12 }) {
      ForEach(['Passport', 'Charger', 'Sun hat'], (thing: string) => {
        Row({ space: 8 }) {
          Checkbox().accessibilityText(thing)
          Text(thing)
        }
      })
    }
    .alignItems(HorizontalAlign.Start)
    .width('100%')
    .padding(16)
  }

  @Builder
  postcard() {
    Column({ space: 16 }) {
      Text(`Greetings from ${this.name}`).fontSize(24)
      Button('Put it away').onClick(() => { this.hasCover = false })
    }
    .justifyContent(FlexAlign.Center)
    .size({ width: '100%', height: '100%' })
    .backgroundColor($r('sys.color.background_primary'))
  }

  @Builder
  sharing() {
    Menu() {
      MenuItem({ content: 'By mail' }).onClick(() => { this.last = 'shared by mail' })
      MenuItem({ content: 'As a link' }).onClick(() => { this.last = 'shared as a link' })
    }
  }

  @Builder
  tripMenu() {
    Menu() {
      MenuItem({ content: 'Copy', labelInfo: 'Ctrl+C' }).onClick(() => { this.last = 'copied' })
      MenuItem({ content: 'Share', builder: this.sharing() })
      MenuItemGroup({ header: 'On the home page' }) {
        MenuItem({ content: 'Pinned' }).selectIcon(true).selected($$this.isPinned)
      }
    }
  }

  build() {
    Column() {
      Room({ title: 'Dialogs' }) {
        Text(`${this.name}: ${this.last}`)
        Exhibit({ title: 'CustomDialog, AlertDialog, ActionSheet' }) {
          Row({ space: 8 }) {
            Button('Rename').onClick(() => this.rename.open())
            Button('Alert').onClick(() => this.confirmDeletion())
            Button('Travel').onClick(() => this.chooseTransport())
          }
        }
        Exhibit({ title: 'bindSheet, bindContentCover, bindPopup' }) {
          Row({ space: 8 }) {
            Button('Pack')
              .onClick(() => { this.hasSheet = true })
              .bindSheet($$this.hasSheet, this.packingList(), {
                title: { title: 'Packing list', subtitle: 'Drag the bar for more room' },
                detents: [280, SheetSize.LARGE],
              })
            Button('Postcard')
              .onClick(() => { this.hasCover = true })
              .bindContentCover($$this.hasCover, this.postcard())
            Button('Hint')
              .onClick(() => { this.hasHint = true })
              .bindPopup($$this.hasHint, {
                message: 'Trams are quickest before nine.',
                primaryButton: { value: 'Got it', action: () => { this.last = 'read the hint' } },
              })
          }
        }
        Exhibit({ title: 'bindMenu, bindContextMenu, Menu, MenuItem, MenuItemGroup' }) {
          Row({ space: 8 }) {
            Button('Sort').bindMenu([
              { value: 'By date', action: () => { this.last = 'sorted by date' } },
              { value: 'By price', action: () => { this.last = 'sorted by price' } },
            ])
            Button('More').bindMenu(this.tripMenu())
            Text('Hold or right-click').padding(8).bindContextMenu(this.tripMenu(), ResponseType.LongPress)
          }
        }
      }
    }
  }
}
