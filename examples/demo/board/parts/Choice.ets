@Component
export struct Choice {
  @Prop label: string;
  @Prop options: string[];
  @Link chosen: string;

  @Builder
  radio(option: string) {
    Row({ space: 2 }) {
      Radio({ group: this.label, value: option })
        .checked(option === this.chosen)
        .accessibilityText(`${this.label}: ${option}`)
        .onChange((isChecked: boolean) => {
          if (isChecked) {
            this.chosen = option;
          }
        })
      // A larger target for the pointer. The keyboard and screen readers have the radio.
      Text(option)
        .fontSize(14)
        .focusable(false)
        .accessibilityLevel('no-hide-descendants')
        .onClick(() => { this.chosen = option; })
    }
  }

  build() {
    Flex({ wrap: FlexWrap.Wrap, alignItems: ItemAlign.Center, justifyContent: FlexAlign.SpaceBetween }) {
      Text(this.label).fontSize(15)
      Row({ space: 14 }) {
        ForEach(this.options, (option: string) => {
          this.radio(option)
        }, (option: string) => option)
      }
    }
  }
}
