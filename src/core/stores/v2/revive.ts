export function revive<T>(type: new () => T, data: object): T {
  throw new Error();
}
