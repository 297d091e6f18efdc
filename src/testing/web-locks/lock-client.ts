import type { Lane, Task, Thread } from '../browser/thread.ts';
import type { Timeline } from '../timeline.ts';
import type { LockRequest } from './lock-request.ts';
import type { Claim, LockTable } from './lock-table.ts';

/** One context's half of Web Locks. It reaches the table by messages, so the schedule decides who is first. */
export class LockClient {
  readonly #thread: Thread;
  readonly #table: LockTable;
  readonly #tableThread: Thread;
  readonly #timeline: Timeline | undefined;
  readonly #toTable: Lane;
  readonly #fromTable: Lane;

  constructor(thread: Thread, table: LockTable, tableThread: Thread, timeline: Timeline | undefined) {
    this.#thread = thread;
    this.#table = table;
    this.#tableThread = tableThread;
    this.#timeline = timeline;
    this.#toTable = { kind: 'lock', name: `a message from ${thread.name} to navigator.locks` };
    this.#fromTable = { kind: 'lock', name: `a message from navigator.locks to ${thread.name}` };
  }

  query(): Promise<LockManagerSnapshot> {
    return new Promise((resolve) =>
      this.#send(() => {
        const snapshot = this.#table.snapshot();
        this.#answer(() => resolve(snapshot));
      }),
    );
  }

  request({ name, mode, ifAvailable, steal, signal, callback }: LockRequest): Promise<unknown> {
    const [thread, table] = [this.#thread, this.#table];
    const lock = `the ${mode === 'shared' ? 'shared ' : ''}lock ${JSON.stringify(name)}`;
    const log = (words: string): unknown => thread.isDead || this.#timeline?.lock(thread.name, name, words);
    const call = async (granted: Lock | null): Promise<unknown> => callback(granted);

    return new Promise((resolve, reject) => {
      let isStolen = false;
      const drop = (): void => table.drop((each) => each === claim);
      const abort = (): void =>
        thread.run(() => {
          log(`stops waiting for ${lock}`);
          this.#send(drop);
          reject(signal?.reason);
        });
      const hold = (): void => {
        // The abort has overtaken the grant, and frees the lock again.
        if (signal?.aborted) return;
        signal?.removeEventListener('abort', abort);
        log(`gets ${lock}`);
        const result = call(Object.freeze({ name, mode }));
        // Through `run`, so that a paused context keeps its lock even if the scenario settles the callback's promise.
        const onSettled = (): void => thread.run(() => isStolen || release(result));
        result.then(onSettled, onSettled);
      };
      // The request settles only once the lock is free, so whoever is told of that can have it.
      const release = (result: Promise<unknown>): void => {
        log(`releases ${lock}`);
        this.#send(() => {
          drop();
          this.#answer(() => resolve(result));
        });
      };
      const lose = (thief: string): void => {
        isStolen = true;
        log(`learns that ${thief} has stolen ${lock}`);
        reject(new DOMException(`The lock ${JSON.stringify(name)} was stolen by ${thief}.`, 'AbortError'));
      };
      const goWithout = (): void => {
        log(`finds ${lock} taken`);
        resolve(call(null));
      };
      const claim: Claim = {
        clientId: thread.name,
        name,
        mode,
        onGranted: () => this.#answer(hold),
        onStolen: (thief) => this.#answer(() => lose(thief)),
      };

      log(`asks ${steal ? 'to steal' : 'for'} ${lock}`);
      signal?.addEventListener('abort', abort, { once: true });
      this.#send(() => {
        if (steal) table.steal(claim);
        else if (ifAvailable && !table.isAvailable(claim)) this.#answer(goWithout);
        else table.enqueue(claim);
      });
    });
  }

  /** A context's death ends its claims at once, so a message that arrives later must not make another. */
  #send(task: Task): void {
    this.#tableThread.post(this.#toTable, () => this.#thread.isDead || task());
  }

  #answer(task: Task): void {
    this.#thread.post(this.#fromTable, task);
  }
}
