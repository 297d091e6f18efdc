export type Change = unknown;
export function watchChanges(target: object, listener: (changes: Change[]) => void): () => void {
  throw new Error();
}
