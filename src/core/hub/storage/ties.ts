/**
 * Tracks which records must be written together, so that the disk never has half of a batch. Keys that are added
 * between two cuts form one group, and groups that share a key are merged.
 */
export class Ties {
  readonly #groups = new Map<string, string[]>();
  #open: string[] | undefined;

  add(key: string): void {
    const own = this.#groups.get(key) ?? [key];
    const open = this.#open ?? own;
    const [smaller, larger] = own.length <= open.length ? [own, open] : [open, own];
    this.#open = larger;
    this.#groups.set(key, larger);
    if (smaller === larger) return;
    for (const each of smaller) {
      larger.push(each);
      this.#groups.set(each, larger);
    }
  }

  cut(): void {
    this.#open = undefined;
  }

  /** Sorts `items` by the groups of their keys, and forgets all ties. */
  take<T>(items: T[], keyOf: (item: T) => string): T[][] {
    const sorted = new Map<unknown, T[]>();
    for (const item of items) {
      const group = this.#groups.get(keyOf(item));
      if (!sorted.get(group)?.push(item)) sorted.set(group, [item]);
    }
    this.#groups.clear();
    this.cut();
    return [...sorted.values()];
  }
}
