import { checkFunction } from '../../base/errors.ts';
import { ignore } from '../../base/waiting.ts';
import type { Context } from '../../binding/context.ts';
import { currentContext } from '../../binding/current-context.ts';
import type { Mirror } from '../../binding/recording/mirror.ts';
import { Recording, type RecordingListener, recordableTarget, Source } from '../../binding/recording/recording.ts';
import type { Observable } from '../../observe/observable.ts';
import { ANYTHING } from '../../observe/signal-names.ts';
import { Phase, type Update } from '../../signals/update-queue.ts';
import { type Change, describeEdits } from './describe.ts';

export type { Change };

class ChangeWatcher implements RecordingListener, Update {
  readonly phase: Phase = Phase.Watcher;
  isQueued = false;
  readonly recording: Recording;
  readonly #context: Context;
  readonly #listener: (changes: Change[]) => void;
  /** Whether the last write to each place was this context's. Under ANYTHING is the answer for the whole object. */
  #authors = new Map<Mirror, Map<unknown, boolean>>();

  constructor(context: Context, target: Observable, listener: (changes: Change[]) => void) {
    this.#context = context;
    this.#listener = listener;
    this.recording = new Recording(context, target, this);
  }

  changing(source: Source, mirror: Mirror, places: unknown[]): void {
    const { updates, replica } = this.#context;
    updates.add(this);
    if (source === Source.Tentative) {
      // A commit arrives as another context's changes do, perhaps along with some. Its effects run just after that.
      replica.scope?.addEffect({ undo: ignore, redo: () => this.#authors.has(mirror) && this.#note(mirror, places) });
    } else if (source !== Source.Rollback) {
      this.#note(mirror, places, source === Source.Local);
    }
  }

  run(): void {
    this.#context.reporter.guard('A watchChanges listener', () => {
      const authors = this.#authors;
      this.#authors = new Map();
      const isLocal = (mirror: Mirror, place: unknown): boolean =>
        authors.get(mirror)?.get(place) ?? authors.get(mirror)?.get(ANYTHING) ?? true;
      const changes = describeEdits(this.recording.reach, this.recording.takeEdits(), isLocal);
      return changes.length && this.#listener(changes);
    });
  }

  /** The changes stay recorded, and are reported along with the next. */
  postpone(): void {}

  erased(): void {}

  #note(mirror: Mirror, places: unknown[], isLocal = true): void {
    const authors = this.#authors.get(mirror) ?? new Map<unknown, boolean>();
    this.#authors.set(mirror, authors.set(ANYTHING, isLocal));
    for (const place of places) authors.set(place, isLocal);
  }
}

/**
 * Calls `listener` with the net changes under `target`, at any depth, whoever made them. Changes made together give one
 * call, in a microtask. Applying them in order to a copy of the old value gives the new one.
 *
 * @returns A function that stops watching.
 * @example
 * const stop = watchChanges(mail, (changes) => changes.forEach(({ path }) => reindex(path[0])));
 */
export function watchChanges(target: object, listener: (changes: Change[]) => void): () => void {
  const observable = recordableTarget(target, 'watchChanges');
  checkFunction(listener, 'The second argument of watchChanges');
  const { recording } = new ChangeWatcher(currentContext(), observable, listener);
  return () => recording.stop();
}
