import { tagOf } from '../../base/bytes.ts';
import { BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { type Deferred, deferred, ignore } from '../../base/waiting.ts';
import type { Context } from '../../binding/context.ts';
import { currentContext } from '../../binding/current-context.ts';
import { isTentative, tentatively } from '../../signals/tentative.ts';
import { holdingReactions } from '../../signals/write-end.ts';
import type { Connection } from '../../sync/connection.ts';
import { Attempt } from './attempt.ts';
import { Proposals } from './proposals.ts';

/** Limits how long one attempt can block its thread, and other contexts' conflicting writes. */
const MAX_PER_ATTEMPT = 1000;

interface Job {
  change(): unknown;
  outcome: Deferred<unknown>;
}

/** One context's transactions. All that are waiting run together, so that they share a round trip to the hub. */
class Transactions {
  readonly #context: Context;
  readonly #queue: Job[] = [];
  #nested: BusinessError | undefined;

  constructor(context: Context) {
    this.#context = context;
  }

  add(change: () => unknown): Promise<unknown> {
    const outcome = deferred<unknown>();
    this.#context.replica.scopesEnded = outcome.promise.catch(ignore);
    if (this.#queue.push({ change, outcome }) === 1) this.#workOff();
    // A separate promise, so that a failure which the caller ignores is an unhandled rejection.
    return outcome.promise.then((result) => result);
  }

  /** The outer transaction fails, even if it ignores this one's result. */
  refuseNested(): Promise<never> {
    this.#nested = misuse('A transaction cannot start another. Make the changes in the outer one.');
    const refusal = deferred<never>();
    refusal.reject(this.#nested);
    return refusal.promise;
  }

  async #workOff(): Promise<void> {
    // The caller's synchronous run has to end first.
    await undefined;
    while (this.#queue.length) {
      const { connection } = this.#context;
      const proposals = connection && this.#proposalsOn(connection);
      let jobs: Job[] = [];
      try {
        const lease = proposals?.claimLease();
        if (lease) await lease;
        while (connection && connection.state !== 'connected') await connection.connected();
        if (connection?.gate) await connection.gate.admitAttempt();
        jobs = this.#queue.slice(0, MAX_PER_ATTEMPT);
        const [attempt, settlers] = this.#attempt(jobs);
        if (!proposals) this.#commitAlone(attempt);
        else if (!(await proposals.propose(attempt))) continue;
        for (const settle of settlers) settle();
      } catch (error) {
        // WritesLost concerns only the transactions that were sent. Any other error fails the whole queue.
        if ((error as BusinessError).code !== ErrorCode.WritesLost) jobs = [...this.#queue];
        for (const { outcome } of jobs) outcome.reject(error);
      }
      this.#queue.splice(0, jobs.length);
    }
    this.#context.replica.scopesEnded = undefined;
  }

  #proposalsOn(connection: Connection): Proposals {
    connection.proposer ??= new Proposals(this.#context.replica, connection);
    return connection.proposer as Proposals;
  }

  /** Runs the jobs and rolls them back. Returns, for each, a function that settles it with this attempt's outcome. */
  #attempt(jobs: Job[]): [Attempt, (() => void)[]] {
    const { replica, encoder } = this.#context;
    replica.seal();
    const attempt = new Attempt(replica);
    const settlers: (() => void)[] = [];
    replica.scope = attempt;
    try {
      tentatively(() => {
        for (const job of jobs) settlers.push(this.#run(attempt, job));
        attempt.addEffect({ undo: ignore, redo: () => this.#announce(attempt) });
        attempt.rollBack();
      });
    } finally {
      replica.scope = undefined;
      replica.sealSoon();
    }
    encoder.rescue(attempt.attachedValues);
    const { lasting } = attempt;
    // Reactions are held, because nothing else may be written until the attempt's expectations have been taken.
    if (lasting.length) holdingReactions(() => replica.replay(lasting));
    return [attempt, settlers];
  }

  #run(attempt: Attempt, { change, outcome }: Job): () => void {
    try {
      const result = attempt.run(() => this.#call(change));
      return () => outcome.resolve(result);
    } catch (error) {
      return () => outcome.reject(error);
    }
  }

  #announce(attempt: Attempt): void {
    for (const part of this.#context.parts) part.committed?.(attempt);
  }

  /** With no app there is nothing to conflict with. */
  #commitAlone(attempt: Attempt): void {
    this.#context.replica.replay(attempt.operations);
    attempt.committed();
  }

  #call(change: () => unknown): unknown {
    this.#nested = undefined;
    const result = change();
    const isPromise = typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
    if (isPromise) Promise.resolve(result).catch(ignore);
    if (this.#nested) throw this.#nested;
    if (isPromise) throw notSynchronous();
    return result;
  }
}

/**
 * Runs `change` as if nothing else in the app ran at the same time, so that no update is lost. It covers AppStorage,
 * AppStorageV2 and the persisted stores; LocalStorage and unshared objects are not rolled back.
 *
 * `change` must be synchronous. It starts after the caller's own run, and runs again if what it read has changed, so
 * keep other effects out of it. Its writes show, all together, only once they are committed.
 *
 * @returns What `change` returned in the run that counted. If that threw, nothing is applied and this rejects.
 * @example
 * const ticket = await transaction(() => ++board.count);
 */
export function transaction<T>(change: () => T): Promise<T> {
  const transactions = currentContext().part(Transactions);
  if (isTentative()) return transactions.refuseNested();
  if (typeof change !== 'function') {
    return Promise.reject(badArgument('The argument of transaction', 'a function', change));
  }
  // An async function must not even start, or its writes after the first `await` would be outside any transaction.
  if (tagOf(change) === 'AsyncFunction') return Promise.reject(notSynchronous());
  return transactions.add(change) as Promise<T>;
}

function notSynchronous(): BusinessError {
  return misuse("A transaction's function must be synchronous. Await what it needs before calling transaction.");
}

function misuse(message: string): BusinessError {
  return new BusinessError(ErrorCode.BadTransaction, `${message} Nothing was applied.`);
}
