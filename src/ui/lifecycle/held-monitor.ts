import type { IMonitor, IMonitorValue } from '../../core/decorators/monitor.ts';
import { isSameResult } from '../../core/observe/registry.ts';

/** The calls that one monitor has missed, as one: from the value before the first to the value after the last. */
export class HeldMonitor implements IMonitor {
  dirty: string[] = [];
  /** A path with a wildcard has no values. */
  readonly #changes = new Map<string, IMonitorValue<unknown> | undefined>();
  /** Knows the paths that have not changed. */
  #latest: IMonitor | undefined;

  add(report: IMonitor): void {
    this.#latest = report;
    for (const path of report.dirty) {
      const [first, change] = [this.#changes.get(path), report.value(path)];
      this.#changes.set(path, first && change ? { ...change, before: first.before } : change);
    }
    const lasting = [...this.#changes].filter(([, change]) => !change || !isSameResult(change.before, change.now));
    this.dirty = lasting.map(([path]) => path);
  }

  value<T>(path: string = this.dirty[0]): IMonitorValue<T> | undefined {
    return (this.#changes.get(path) as IMonitorValue<T> | undefined) ?? this.#latest?.value(path);
  }
}
