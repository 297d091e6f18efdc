@Entry
@Component
struct Restless {
  @State round: number = 0

  build() {
    Column() {
      Text('restless')
      ForEach([this.round], () => { Text().onAppear(() => { this.round++ }) }, (round: number) => `${round}`)
    }
  }
}
