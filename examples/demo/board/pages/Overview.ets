import { connectTasks, Tasks } from '../model/Tasks';
import { Choice } from '../parts/Choice';
import { ProgressRing } from '../parts/ProgressRing';
import { StoreNote } from '../parts/StoreNote';

@Extend(Column)
function card() {
  .alignItems(HorizontalAlign.Start)
  .width('100%')
  .padding(12)
  .borderRadius(12)
  .backgroundColor($r('app.color.card'))
}

@Entry
@Component
struct Overview {
  @StorageProp('latest') latest: string = '';
  // shell/theme.ts persists this key, and applies it.
  @StorageLink('theme') theme: string = 'System';
  private tasks: Tasks = connectTasks();

  build() {
    Column({ space: 8 }) {
      Row() {
        ProgressRing({ done: this.tasks.all.length - this.tasks.open.length, total: this.tasks.all.length })
      }
      .layoutWeight(1)

      Column({ space: 8 }) {
        Text(this.latest || 'No changes yet').fontSize(15)
        StoreNote({ store: 'AppStorage', note: 'Shared, not saved' })
      }
      .card()

      Column({ space: 8 }) {
        Choice({ label: 'Theme', options: ['System', 'Light', 'Dark'], chosen: this.theme })
        StoreNote({ store: 'PersistentStorage', note: 'Survives a reload' })
      }
      .card()
    }
    .width('100%')
    .height('100%')
    .padding(12)
  }
}
