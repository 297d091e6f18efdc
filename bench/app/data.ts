/** Numbers under many keys, or one list of many small objects. */
export type Shape = 'keys' | 'objects';

export interface Item {
  id: number;
  title: string;
  done: boolean;
  count: number;
}

export const itemsUpTo = (count: number): Item[] =>
  Array.from({ length: count }, (_, id) => ({ id, title: `Item ${id}`, done: false, count: 0 }));
