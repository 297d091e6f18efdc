import { watch } from 'arkstage';

export interface Update<T> {
  version: number;
  value: T;
}

/** Lets one caller follow a value by asking again and again, since a callback cannot be passed to a worker. */
export class Feed<T> {
  readonly #read: () => T;
  #version = 1;
  #wake = (): void => {};

  constructor(read: () => T) {
    this.#read = read;
    watch(read, () => {
      this.#version++;
      this.#wake();
    });
  }

  /** Waits only if the caller is up to date, so a change between two calls is not missed. */
  async after(version: number): Promise<Update<T>> {
    if (version === this.#version) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return { version: this.#version, value: this.#read() };
  }
}
