@Entry
@Component
struct Asking {
  @State answer: string = 'none'
  @State hasSheet: boolean = false

  @Builder
  question() {
    Button('Delete').onClick(() => {
      AlertDialog.show({ message: 'Sure?', confirm: { value: 'Yes', action: () => { this.answer = 'yes' } } })
    })
  }

  build() {
    Button(this.answer)
      .bindMenu([{ value: 'Edit', action: () => { this.hasSheet = true } }])
      .bindSheet($$this.hasSheet, this.question())
  }
}
