@ComponentV2
export struct NewTask {
  @Event onAdd: (title: string) => void;
  @Local title: string = '';

  submit(): void {
    const title = this.title.trim();
    this.title = '';
    if (title !== '') {
      this.onAdd(title);
    }
  }

  build() {
    Row({ space: 8 }) {
      TextInput({ text: this.title!!, placeholder: 'Add a task' })
        .layoutWeight(1)
        .accessibilityText('New task')
        .onSubmit(() => this.submit())
      Button('Add').onClick(() => this.submit())
    }
  }
}
