@ObservedV2
export class Line {
  @Trace count: number = 0;
}

export const rows: Line[] = Array.from({ length: 1000 }, () => new Line());

let unitRuns = 0;

/** Every unit of the page passes its argument through here. */
export function counted<T>(argument: T): T {
  unitRuns++;
  return argument;
}

export function takeUnitRuns(): number {
  const runs = unitRuns;
  unitRuns = 0;
  return runs;
}
