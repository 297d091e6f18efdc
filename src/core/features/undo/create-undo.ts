import { badArgument, checkObject } from '../../base/errors.ts';
import { currentContext } from '../../binding/current-context.ts';
import { recordableTarget, refuseInTransaction } from '../../binding/recording/recording.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import { finishWrite } from '../../signals/write-end.ts';
import { History } from './history.ts';

const DEFAULT_LIMIT = 100;

/** The history that `createUndo` keeps. Its methods can be passed around without it. */
export interface Undo {
  /** Takes back this context's latest step, except where another context has since overwritten it. */
  undo(): void;
  /** Takes back the latest `undo`, in the same way. A new step ends that possibility. */
  redo(): void;
  /** Watchers and components that read this follow it. */
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Forgets all steps, and goes on recording. */
  clear(): void;
  /** Forgets all steps, and stops recording. */
  stop(): void;
}

/**
 * Records this context's changes under `target`, at any depth. One synchronous run or transaction is one step, and the
 * latest `limit` steps are kept, 100 by default. Undoing is a new change, which keeps what other contexts have done.
 *
 * @example
 * const history = createUndo(todos);
 * button.onclick = history.undo;
 */
export function createUndo(target: object, options: { limit?: number | undefined } = {}): Undo {
  const observable = recordableTarget(target, 'createUndo');
  checkObject(options, 'The options of createUndo', '{ limit: 100 }');
  const { limit = DEFAULT_LIMIT } = options;
  if (!(Number.isInteger(limit) && limit > 0) && limit !== Number.POSITIVE_INFINITY) {
    throw badArgument('The limit of createUndo', 'a whole number above 0, or Infinity', limit);
  }
  const history = new History(currentContext(), observable, limit);
  return keepAsIs<Undo>('Undo', {
    undo() {
      refuseInTransaction('undo');
      history.travel(history.undoSteps, history.redoSteps);
    },
    redo() {
      refuseInTransaction('redo');
      history.travel(history.redoSteps, history.undoSteps);
    },
    get canUndo() {
      return history.read()[0];
    },
    get canRedo() {
      return history.read()[1];
    },
    clear() {
      history.clear();
      finishWrite();
    },
    stop() {
      history.stop();
      finishWrite();
    },
  });
}
