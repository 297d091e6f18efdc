import { messageOf } from '../../base/errors.ts';
import { systemClock } from '../../base/platform.ts';
import { warn } from '../../base/reporter.ts';
import type { Context } from '../../binding/context.ts';
import type { Part } from '../../binding/plugins.ts';
import { currentSubscriberKind } from '../../signals/signal.ts';
import type { Changes } from '../../sync/changes.ts';
import type { ReadNotes } from './read-notes.ts';

/** Makes a context note what it reads, for lost-update detection, while an inspector is open anywhere in the app. */
export class NoteTaking implements Part {
  /** Loaded on demand, so that an app which is never inspected does not download it. */
  Notes: typeof ReadNotes | undefined;
  readonly #context: Context;
  #notes: ReadNotes | undefined;
  #loading: Promise<unknown> | undefined;

  constructor(context: Context) {
    this.#context = context;
  }

  apply({ tables }: Changes): void {
    if (tables.has(this.#context.replica.graph.stores.inspectors.id)) this.#follow();
  }

  /** Replaces the context's present notes, if any. Undefined stops the note-taking. */
  use(notes: ReadNotes | undefined): void {
    const { encoder } = this.#context;
    if (this.#notes) encoder.writeListeners.delete(this.#notes);
    if (notes) encoder.writeListeners.add(notes);
    encoder.notes = this.#notes = notes;
  }

  #follow(): void {
    const context = this.#context;
    if (!context.replica.graph.stores.inspectors.size) this.use(undefined);
    else if (this.Notes) this.use(this.#notes ?? new this.Notes(context, systemClock, currentSubscriberKind));
    else this.#loading ??= context.waitFor(this.#load());
  }

  async #load(): Promise<void> {
    try {
      this.Notes = (await import('./read-notes.ts')).ReadNotes;
      this.#follow();
    } catch (error) {
      warn(`The inspector cannot mark this context's lost updates (${messageOf(error)}). Reload the page.`);
    }
  }
}
