import { PersistenceV2, Type } from '@kit.ArkUI';

@ObservedV2
export class Task {
  id: number = 0;
  @Trace title: string = '';
  @Trace isDone: boolean = false;
}

@ObservedV2
export class Tasks {
  @Type(Task) @Trace all: Task[] = [];
  @Trace lastId: number = 0;

  @Computed
  get open(): Task[] {
    return this.all.filter((task: Task) => !task.isDone);
  }

  /** Call it in a transaction, or two windows that add at once can take the same id. */
  add(title: string): Task {
    const task = new Task();
    task.id = ++this.lastId;
    task.title = title;
    this.all.push(task);
    return task;
  }

  /** In place, because a filtered copy would drop a task that another window is adding just now. */
  remove(task: Task): void {
    const index = this.all.indexOf(task);
    if (index >= 0) {
      this.all.splice(index, 1);
    }
  }
}

/** A default never replaces what another window or the disk has, so these are neither doubled nor brought back. */
function startingTasks(): Tasks {
  const tasks = new Tasks();
  tasks.add('Start the demo').isDone = true;
  tasks.add('Tick this, and watch the others');
  tasks.add('Open a second tab');
  tasks.add('Kill a window, then start it again');
  tasks.add('Run the race');
  return tasks;
}

/** Every window of every tab gets the same tasks, and each change to them is saved. */
export function connectTasks(): Tasks {
  return PersistenceV2.connect(Tasks, startingTasks)!;
}
