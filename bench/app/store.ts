/** What the jobs need of a contender. Each has those parts that its workloads use. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: number): void;
  watch(key: string, listener: (value: number) => void): unknown;
  /** Wraps the writes of one task, where the library has a way to batch them. */
  together?(write: () => void): void;
  /** Adds one, such that no update is lost. */
  addOne(key: string): Promise<unknown>;
  /** Resolves when the disk has them. */
  save(keys: string[], value: number): Promise<unknown>;
}

/** `port` leads to the contender's SharedWorker, if it has one. */
export type Open = (name: string, port: MessagePort) => Partial<Store> | Promise<Partial<Store>>;

export const keysUpTo = (count: number): string[] => Array.from({ length: count }, (_, n) => `key${n}`);

export function check(isRight: boolean, what: string): void {
  if (!isRight) throw new Error(`The workload went wrong: ${what}.`);
}

/** Milliseconds on a clock that all contexts share. */
export const now = (): number => performance.timeOrigin + performance.now();

export const pause = (ms: number): Promise<void> => new Promise((resume) => setTimeout(resume, ms));

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
