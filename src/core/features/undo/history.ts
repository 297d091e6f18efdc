import { isObject } from '../../base/identity.ts';
import type { Context } from '../../binding/context.ts';
import { ListMirror } from '../../binding/recording/list-mirror.ts';
import type { Edit, Mirror } from '../../binding/recording/mirror.ts';
import { Recording, type RecordingListener, Source } from '../../binding/recording/recording.ts';
import type { TableMirror } from '../../binding/recording/table-mirror.ts';
import { Op } from '../../graph/operations.ts';
import type { Observable } from '../../observe/observable.ts';
import { Signal, untracked } from '../../signals/signal.ts';
import { isTentative } from '../../signals/tentative.ts';
import { finishWrite } from '../../signals/write-end.ts';
import type { Batch } from '../../sync/batch.ts';
import type { WriteScope } from '../../sync/write-scope.ts';
import { EntryReversal } from './entry-reversal.ts';
import { ItemReversal } from './item-reversal.ts';
import { Layouts } from './layouts.ts';
import { Overwrites } from './overwrites.ts';
import type { Reversal } from './reversal.ts';
import { Step } from './step.ts';

/** Two stacks of steps. Taking a step from one is recorded as any change is, and that makes the step for the other. */
export class History implements RecordingListener {
  readonly undoSteps: Step[] = [];
  readonly redoSteps: Step[] = [];
  readonly #context: Context;
  readonly #limit: number;
  readonly #recording: Recording;
  /** Whose the changes are that have not been collected yet: the hub's, a step's, or neither. */
  #isOrdered = false;
  #filling: Step | undefined;
  /** The step of the present synchronous run, which joins the stack when the run ends. */
  #run = new Step();
  #transaction: [Batch, Step] | undefined;
  readonly #layouts = new WeakMap<WriteScope, Layouts>();
  readonly #overwrites = new Overwrites();
  /** A transaction that was begun before an erasure makes no step. */
  #erasures = 0;
  #isEndQueued = false;
  readonly #signal = new Signal();
  #published = 'false,false';

  constructor(context: Context, target: Observable, limit: number) {
    this.#context = context;
    this.#limit = limit;
    this.#recording = new Recording(context, target, this);
  }

  changing(source: Source, mirror: Mirror, places: unknown[]): void {
    const step = source === Source.Local ? this.#run : source === Source.Tentative ? this.#tentativeStep() : undefined;
    const isOrdered = source === Source.Ordered;
    if (isOrdered !== this.#isOrdered || step !== this.#filling) this.#collect();
    if (source === Source.Tentative) this.#overwrites.writingTentatively(mirror, places);
    else if (!this.#context.replica.scopesEnded) this.#overwrites.transactionsEnded();
    this.#isOrdered = isOrdered;
    this.#filling = step;
    if (mirror instanceof ListMirror) {
      const layouts = this.#layouts.get(this.#context.replica.scope as WriteScope);
      if (source === Source.Rollback) layouts?.rollingBack(mirror);
      else if (source === Source.Tentative && !places.every(isObject)) layouts?.editing(mirror);
    }
    if (this.#isEndQueued) return;
    this.#isEndQueued = true;
    Promise.resolve().then(() => {
      this.#isEndQueued = false;
      this.#endRun();
      this.#publish();
      finishWrite((error) => this.#context.reporter.reportThrown('A synchronous monitor', error));
    });
  }

  /** Whether `undo` and `redo` would change anything. An observer that reads this follows it. */
  read(): boolean[] {
    if (!isTentative()) this.#collect();
    const state = this.#publish();
    this.#signal.track();
    return state;
  }

  /** Applies the latest step of `from` that changes anything, and puts its reverse on `to`. */
  travel(from: Step[], to: Step[]): void {
    // Writes that no proxy saw are found now, and belong to the run so far.
    this.#context.encoder.finishRun();
    this.#endRun();
    try {
      // If a write throws, its step stays, and can be tried again.
      for (; from.length && this.#run.isEmpty; from.pop()) untracked(() => this.#apply(from[from.length - 1]));
      // What synchronous monitors write in reply is part of this step. As a step of its own it would end all redoing.
      finishWrite();
    } finally {
      this.#collect();
      if (!this.#run.isEmpty) to.push(this.#run.seal());
      this.#run = new Step();
      this.#publish();
    }
    finishWrite();
  }

  clear(): void {
    this.#collect();
    this.undoSteps.length = this.redoSteps.length = 0;
    this.#run = new Step();
    this.#transaction = this.#filling = undefined;
    this.#publish();
  }

  erased(): void {
    this.#erasures++;
    this.clear();
  }

  stop(): void {
    this.#recording.stop();
    this.erased();
  }

  /** The step of the running transaction. It joins the stack only if that run of the transaction is committed. */
  #tentativeStep(): Step {
    const scope = this.#context.replica.scope as WriteScope;
    if (this.#transaction?.[0] === scope.batch) return this.#transaction[1];
    this.#endRun();
    const [step, erasures] = [new Step(), this.#erasures];
    this.#transaction = [scope.batch, step];
    const layouts = this.#layouts.get(scope) ?? new Layouts();
    this.#layouts.set(scope, layouts);
    scope.addEffect({
      undo: () => {
        this.#collect();
        layouts.rolledBack();
      },
      redo: () => {
        this.#collect();
        layouts.committed();
        if (erasures === this.#erasures) this.#push(step);
      },
    });
    return step;
  }

  #endRun(): void {
    this.#collect();
    if (this.#run.isEmpty) return;
    this.#push(this.#run);
    this.#run = new Step();
  }

  #push(step: Step): void {
    if (step.isEmpty) return;
    this.redoSteps.length = 0;
    if (this.undoSteps.push(step.seal()) > this.#limit) this.undoSteps.shift();
  }

  #collect(): void {
    const noteIfOrdered = (edit: Edit): void => {
      if (this.#isOrdered) this.#overwrites.note(edit);
    };
    for (const edit of this.#recording.takeEdits(noteIfOrdered)) {
      noteIfOrdered(edit);
      this.#filling?.reversals.push(reversalOf(edit, this.#overwrites));
    }
  }

  #apply(step: Step): void {
    const isStuck = step.findStuck();
    // Aliases all get each write, so each has recorded the same edits. One of them is enough.
    const chosen = new Map<Observable, Mirror>();
    let due = step.reversals.toReversed();
    // An object that the step removed is left alone until another of the reversals has put it back.
    for (let count = 0; due.length && due.length !== count; ) {
      count = due.length;
      const ready = due.filter(({ mirror }) => mirror.isAttached);
      due = due.filter(({ mirror }) => !mirror.isAttached);
      for (const reversal of ready) {
        const { mirror } = reversal;
        const { primary } = mirror.observable;
        if (!reversal.isPossible(isStuck) || (chosen.get(primary) ?? mirror) !== mirror) continue;
        chosen.set(primary, mirror);
        reversal.apply(isStuck);
      }
      this.#collect();
    }
    this.#save(chosen.keys());
  }

  /** PersistenceV2 may have saved an untraced field on request, so it has to save that field's old value too. */
  #save(written: Iterable<Observable>): void {
    const { encoder, replica } = this.#context;
    encoder.finishDrafts();
    for (const each of written) if (each.id !== undefined && encoder.holds(each)) replica.write([Op.Save, each.id]);
  }

  #publish(): boolean[] {
    const hasAny = (steps: Step[]): boolean => steps.findLast((step) => step.isPossible) !== undefined;
    const state = untracked(() => [
      this.#run.isPossible || hasAny(this.undoSteps),
      this.#run.isEmpty && hasAny(this.redoSteps),
    ]);
    if (`${state}` !== this.#published) this.#signal.changed();
    this.#published = `${state}`;
    return state;
  }
}

function reversalOf({ mirror, entries, gaps }: Edit, overwrites: Overwrites): Reversal {
  if (mirror instanceof ListMirror) return new ItemReversal(mirror, gaps, overwrites);
  return new EntryReversal(mirror as TableMirror, entries, overwrites);
}
