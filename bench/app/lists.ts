export const numbersUpTo = (count: number): number[] => Array.from({ length: count }, (_, n) => n);

/** Each is made to a shared list, and to a plain one to compare it with. */
export const listEdits = {
  queue(list: number[], step: number): void {
    list.push(-1 - step);
    list.shift();
  },
  swap(list: number[], step: number): void {
    const near = step % 97;
    const far = list.length - 1 - (step % 89);
    [list[near], list[far]] = [list[far], list[near]];
  },
};

export type ListEdit = keyof typeof listEdits;
