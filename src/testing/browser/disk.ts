import { type DiskWrite, FORMAT_KEY, OWNER_KEY } from '../../core/hub/storage/stored-format.ts';

/** A database that answers its requests in order, each when it is told to. */
export class SimulatedDisk {
  readonly records = new Map<unknown, unknown>();
  /** Hears of each request. While this is unset, only durable writes wait to be answered. */
  onRequest: ((write: DiskWrite | undefined) => void) | undefined;
  /** Hears that the database has been deleted. */
  onDropped: (() => void) | undefined;
  /** The next request fails with this. */
  nextFailure: Error | undefined;
  readonly #unanswered: (() => void)[] = [];

  get isBusy(): boolean {
    return this.#unanswered.length > 0;
  }

  readAll(): Promise<[key: unknown, value: unknown][]> {
    return this.#request(undefined, () => structuredClone([...this.records]));
  }

  write(write: DiskWrite): Promise<boolean> {
    const puts = structuredClone(write.puts);
    return this.#request(write, () => this.commit({ ...write, puts }));
  }

  /** Answers the oldest request. Returns false if there was none. */
  answer(): boolean {
    const answer = this.#unanswered.shift();
    answer?.();
    return answer !== undefined;
  }

  /** The requests that are under way never happen. */
  abort(): void {
    this.#unanswered.length = 0;
  }

  protected commit({ puts, deletes, clears, isAllowed }: DiskWrite): boolean {
    if (!isAllowed(this.records.get(FORMAT_KEY), this.records.get(OWNER_KEY))) return false;
    if (clears) this.records.clear();
    for (const key of deletes) this.records.delete(key);
    for (const [key, value] of puts) this.records.set(key, value);
    return true;
  }

  #request<T>(write: DiskWrite | undefined, perform: () => T): Promise<T> {
    const result = new Promise<T>((resolve, reject) => {
      this.#unanswered.push(() => {
        const failure = this.nextFailure;
        this.nextFailure = undefined;
        try {
          if (failure) reject(failure);
          else resolve(perform());
        } catch (error) {
          reject(error);
        }
      });
    });
    if (this.onRequest) this.onRequest(write);
    else if (!write?.isDurable) while (this.answer());
    return result;
  }
}
