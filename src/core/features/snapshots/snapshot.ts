export type Snapshot<T> = Readonly<T>;
export function snapshot<T>(value: T): Snapshot<T> {
  throw new Error();
}
