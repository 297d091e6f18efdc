import { common } from '@kit.AbilityKit';
import { saved, transaction } from 'arkstage';
import { connectTasks, Task, Tasks } from '../model/Tasks';
import { NewTask } from '../parts/NewTask';
import { StoreNote } from '../parts/StoreNote';
import { TaskList } from '../parts/TaskList';

@Entry({ useSharedStorage: true })
@Component
struct Board {
  @LocalStorageLink('hideDone') hideDone: boolean = false;
  @StorageLink('latest') latest: string = '';
  @State saveStatus: string = 'Every window, every tab';
  private tasks: Tasks = connectTasks();
  private context = this.getUIContext().getHostContext() as common.UIAbilityContext;
  private scroller: Scroller = new Scroller();
  private changes: number = 0;

  async add(title: string): Promise<void> {
    const id = await transaction(() => this.tasks.add(title).id);
    this.scroller.scrollEdge(Edge.Bottom);
    this.report(`added #${id}`);
  }

  // These two need no transaction: changes to different fields and items merge.
  tick(task: Task, isDone: boolean): void {
    task.isDone = isDone;
    this.report(`${isDone ? 'finished' : 'reopened'} #${task.id}`);
  }

  remove(task: Task): void {
    this.tasks.remove(task);
    this.report(`deleted #${task.id}`);
  }

  async report(change: string): Promise<void> {
    this.latest = `${this.context.abilityInfo.name} ${change}`;
    this.saveStatus = 'Saving…';
    const turn = ++this.changes;
    const outcome = await saved().then(() => 'Shared and saved', (error: Error) => `Not saved. ${error.message}`);
    // An earlier save must not speak for a later change.
    if (turn === this.changes) {
      this.saveStatus = outcome;
    }
  }

  build() {
    Column({ space: 10 }) {
      NewTask({ onAdd: (title: string) => this.add(title) })
      StoreNote({ store: 'PersistenceV2', note: this.saveStatus })

      Column() {
        TaskList({
          tasks: this.hideDone ? this.tasks.open : this.tasks.all,
          scroller: this.scroller,
          onTick: (task: Task, isDone: boolean) => this.tick(task, isDone),
          onRemove: (task: Task) => this.remove(task)
        })
      }
      .layoutWeight(1)

      Row() {
        Column() {
          StoreNote({ store: 'LocalStorage', note: 'This window only' })
        }
        .alignItems(HorizontalAlign.Start)
        .layoutWeight(1)

        Text('Hide done').fontSize(14).margin({ left: 12 })
        Toggle({ type: ToggleType.Switch, isOn: $$this.hideDone }).accessibilityText('Hide done')
      }
      .width('100%')
    }
    .alignItems(HorizontalAlign.Start)
    .width('100%')
    .height('100%')
    .padding({ top: 12, left: 12, right: 12, bottom: 6 })
  }
}
