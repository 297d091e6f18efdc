export type Undo = unknown;
export function createUndo(target: object, options?: { limit?: number }): Undo {
  throw new Error();
}
