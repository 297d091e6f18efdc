export interface Settlers<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** The calls that a scenario makes of the kit, so that a report can say what it was waiting for. */
export class Calls {
  /** Set when the run has ended. */
  isClosed = false;
  readonly #unfinished = new Map<object, string>();

  make<T>(what: string, start: (settlers: Settlers<T>) => void): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.isClosed) {
        throw new Error(
          'This belongs to a run that has ended. Make contexts inside the scenario, and await their calls.',
        );
      }
      const settlers: Settlers<T> = {
        resolve: (value) => this.#unfinished.delete(settlers) && resolve(value),
        reject: (error) => this.#unfinished.delete(settlers) && reject(error),
      };
      start(settlers);
      this.#unfinished.set(settlers, what);
    });
  }

  get unfinished(): string[] {
    return [...new Set(this.#unfinished.values())];
  }
}
