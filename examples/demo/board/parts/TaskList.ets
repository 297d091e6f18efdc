import { Task } from '../model/Tasks';

@ComponentV2
export struct TaskList {
  @Require @Param tasks: Task[];
  @Require @Param scroller: Scroller;
  @Event onTick: (task: Task, isDone: boolean) => void;
  @Event onRemove: (task: Task) => void;

  @Builder
  row(task: Task) {
    Row({ space: 8 }) {
      Checkbox()
        .select(task.isDone)
        .accessibilityText(task.title)
        .onChange((isDone: boolean) => this.onTick(task, isDone))
      Text(task.title)
        .layoutWeight(1)
        .fontSize(15)
        .fontColor(task.isDone ? $r('app.color.muted') : $r('app.color.text'))
        .decoration({ type: task.isDone ? TextDecorationType.LineThrough : TextDecorationType.None })
      Text(`#${task.id}`).fontSize(12).fontColor($r('app.color.muted'))
      Button({ type: ButtonType.Circle, buttonStyle: ButtonStyleMode.TEXTUAL }) {
        Image($r('app.media.bin')).width(16).height(16)
      }
      .width(28)
      .accessibilityText(`Delete ${task.title}`)
      .onClick(() => this.onRemove(task))
    }
    .width('100%')
    .padding({ top: 5, bottom: 5, left: 8, right: 6 })
  }

  build() {
    List({ space: 4, scroller: this.scroller }) {
      ForEach(this.tasks, (task: Task) => {
        ListItem() {
          this.row(task)
        }
        .borderRadius(12)
        .backgroundColor($r('app.color.card'))
      }, (task: Task) => `${task.id}`)

      if (this.tasks.length === 0) {
        ListItem() {
          Text('Nothing to do').fontColor($r('app.color.muted'))
        }
        .width('100%')
        .padding(32)
        .borderRadius(12)
      }
    }
    .height('100%')
    .accessibilityText('Tasks')
  }
}
