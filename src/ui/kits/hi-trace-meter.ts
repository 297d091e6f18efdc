/** `hiTraceMeter`, as marks and measures that the browser's performance panel shows. */

const starts = new Map<string, number>();

export function startTrace(name: string, taskId: number): void {
  starts.set(`${taskId} ${name}`, performance.now());
}

export function finishTrace(name: string, taskId: number): void {
  const start = starts.get(`${taskId} ${name}`);
  if (starts.delete(`${taskId} ${name}`)) performance.measure(name, { start });
}

export function traceByValue(name: string, count: number): void {
  performance.mark(name, { detail: count });
}
