/** `hiTraceMeter`, as marks and measures that the browser's performance panel shows. */

const starts = new Map<string, number>();

export function startTrace(name: string, taskId: number): void {
  starts.set(`${taskId} ${name}`, performance.now());
}

export function finishTrace(name: string, taskId: number): void {
  const key = `${taskId} ${name}`;
  const start = starts.get(key);
  if (starts.delete(key)) performance.measure(name, { start });
}

export function traceByValue(name: string, count: number): void {
  performance.mark(name, { detail: count });
}
