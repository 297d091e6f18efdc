@Entry
@Component
struct Animated {
  @State isOn: boolean = true
  @State note: string = ''

  build() {
    Column() {
      if (this.isOn) {
        Text('removed').transition(TransitionEffect.SLIDE)
      }
      Button('hidden').visibility(this.isOn ? Visibility.Visible : Visibility.None)
      Button('Go').onClick(() => {
        animateTo({ duration: 500, onFinish: () => { this.note += 'finished' } }, () => { this.isOn = false })
      })
      Swiper() {
        Button('first')
        Button('second')
      }
      .onAnimationEnd((index: number) => { this.note = `page ${index}` })
      Text(this.note)
    }
  }
}
