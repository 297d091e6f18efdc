import {
  AppStorage,
  LocalStorage,
  onError,
  PersistenceV2,
  PersistentStorage,
  saved,
  transaction,
  UIAbility,
  type WindowStage,
} from 'arkstage';
import { messageOf } from '../message-of.ts';
import { Feed, type Update } from './feed.ts';
import { Note } from './note.ts';
import { type Drink, Poll } from './poll.ts';
import type { SaveStatus, View } from './view.ts';

// Every worker runs these lines. A default never replaces what another ability, or the disk, already has.
PersistentStorage.persistProp<Note[]>('notes', []);
const notes = AppStorage.link<Note[]>('notes');
const sharedCount = AppStorage.setAndLink('count', 0);
const poll = PersistenceV2.connect(Poll, () => new Poll()) as Poll;

/** Each instance runs in its own Web Worker. The page calls the public methods through `remote`. */
export default class BoardAbility extends UIAbility {
  readonly #storage = new LocalStorage();
  readonly #ownCount = this.#storage.setAndLink('count', 0);
  readonly #save = this.#storage.setAndLink<SaveStatus>('save', { state: 'idle' });
  readonly #problem = this.#storage.setAndLink('problem', '');
  readonly #views = new Feed(() => this.#view());
  #saves = 0;

  override onCreate(): void {
    // A listener hears only its own context, so the page's would miss these.
    onError((error) => this.#problem.set(error.message));
  }

  override onWindowStageCreate(windowStage: WindowStage): void {
    windowStage.loadContent('pages/Board', this.#storage);
  }

  viewAfter(version: number): Promise<Update<View>> {
    return this.#views.after(version);
  }

  countOwn(): void {
    this.#ownCount.set(this.#ownCount.get() + 1);
  }

  async countShared(): Promise<void> {
    // The new value depends on the old one, so it takes a transaction for simultaneous clicks all to count.
    await transaction(() => sharedCount.set(sharedCount.get() + 1));
  }

  vote(drink: Drink): Promise<void> {
    return transaction(() => poll.vote(drink));
  }

  addNote(text: string): Promise<void> {
    return this.#changeNotes((list) => list.push(new Note(text)));
  }

  tickNote(id: string, done: boolean): Promise<void> {
    return this.#changeNotes((list) => list.find((note) => note.id === id)?.tick(done));
  }

  removeTicked(): Promise<void> {
    // In place, because assigning a filtered copy would drop a note that another ability is adding just now.
    return this.#changeNotes((list) => {
      for (const note of list.filter(({ done }) => done)) list.splice(list.indexOf(note), 1);
    });
  }

  async #changeNotes(change: (list: Note[]) => void): Promise<void> {
    change(notes.get());
    const turn = ++this.#saves;
    this.#save.set({ state: 'saving' });
    const outcome = await saved().then<SaveStatus, SaveStatus>(
      () => ({ state: 'saved' }),
      (error) => ({ state: 'failed', reason: messageOf(error) }),
    );
    // An earlier save must not speak for a later change that is still on its way.
    if (turn === this.#saves) this.#save.set(outcome);
  }

  #view(): View {
    return {
      ownCount: this.#ownCount.get(),
      sharedCount: sharedCount.get(),
      poll: { tea: poll.tea, coffee: poll.coffee, verdict: poll.verdict },
      notes: notes.get().map(({ id, text, done }) => ({ id, text, done })),
      save: this.#save.get(),
      problem: this.#problem.get(),
    };
  }
}
