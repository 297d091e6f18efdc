import { ignore } from '../core/platform.ts';

/** A promise that knows whether anybody has waited for it. `await` calls the `then` of a subclass. */
class Call<T> extends Promise<T> {
  isAwaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise.
  override then<A = T, B = never>(
    onResolved?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(onResolved, onRejected);
  }
}

export interface Settlers<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
  /** Rejects, in a way that needs no taker. */
  abandon(reason: Error): void;
}

/** The calls that a scenario makes. One that fails with nobody waiting fails its run, and not the whole process. */
export class Calls {
  readonly #unfinished = new Map<Call<unknown>, string>();
  readonly #failed: [Call<unknown>, unknown][] = [];

  /** `what` names it if it never finishes. */
  make<T>(what: string, start: (settlers: Settlers<T>) => void): Promise<T> {
    let resolve: (value: T) => void = ignore;
    let abandon: (reason: unknown) => void = ignore;
    const call = new Call<T>((...settle) => {
      [resolve, abandon] = settle;
    });
    Promise.prototype.then.call(call, undefined, ignore);
    this.#unfinished.set(call, what);
    const settlers: Settlers<T> = {
      resolve: (value) => this.#unfinished.delete(call) && resolve(value),
      abandon: (reason) => this.#unfinished.delete(call) && abandon(reason),
      reject: (error) => {
        if (this.#unfinished.delete(call)) this.#failed.push([call, error]);
        abandon(error);
      },
    };
    try {
      start(settlers);
    } catch (error) {
      settlers.reject(error);
    }
    return call;
  }

  follow<T>(what: string, work: () => Promise<T>): Promise<T> {
    return this.make(what, ({ resolve, reject }) => void work().then(resolve, reject));
  }

  get unfinished(): string[] {
    return [...new Set(this.#unfinished.values())];
  }

  /** What the calls that nobody has waited for have thrown. */
  get unheardFailures(): unknown[] {
    return this.#failed.filter(([call]) => !call.isAwaited).map(([, error]) => error);
  }
}
