import { OnDemand } from '../../base/on-demand.ts';
import { systemClock } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import type { Part } from '../../binding/plugins.ts';
import { currentSubscriberKind } from '../../signals/signal.ts';
import type { Changes } from '../../sync/changes.ts';
import type { ReadNotes } from './read-notes.ts';

export const notesCode = new OnDemand(
  () => import('./read-notes.ts'),
  "The inspector cannot mark this context's lost updates",
);

/** Makes a context note what it reads, for lost-update detection, while an inspector is open anywhere in the app. */
export class NoteTaking implements Part {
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
    const code = context.replica.graph.stores.inspectors.size ? notesCode.want() : undefined;
    this.use(code && (this.#notes ?? new code.ReadNotes(context, systemClock, currentSubscriberKind)));
    if (!code && notesCode.fetching) this.#loading ??= context.waitFor(notesCode.fetching.then(() => this.#follow()));
  }
}
