import { BusinessError, ErrorCode } from '../errors.ts';
import type { Graph, Outcomes } from '../model/graph.ts';
import { haveSameData, pathTo } from '../model/traverse.ts';
import { type Reporter, warn } from '../reporter.ts';
import { keyPath } from '../values/paths.ts';
import type { Id, Wire } from '../values/wire.ts';
import type { Batch } from './batch.ts';

/** Collects what a context should be told about its own writes while they are applied, and tells it afterwards. */
export class OutcomeReport implements Outcomes {
  /** The batch being applied, unless it is another context's. */
  batch: Batch | undefined;
  readonly #graph: Graph;
  readonly #orphans = new Map<Id, string>();
  readonly #dropped: string[] = [];
  readonly #warnings: string[] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  orphaned(id: Id, key: string): void {
    this.#orphans.set(id, key);
  }

  wrote(id: Id): void {
    const key = this.#orphans.get(id);
    if (key !== undefined) this.#noteDropped(keyPath('AppStorage', key));
  }

  dropped(list: Id): void {
    if (this.batch) this.#noteDropped(pathTo(this.#graph, list));
  }

  replacingSaved(key: string, saved: Wire): void {
    if (!this.batch || haveSameData(this.#graph, this.#graph.app.get(key) as Wire, saved)) return;
    this.#once(
      this.#warnings,
      `${keyPath('AppStorage', key)} was written before persistProp, so it replaces a different saved value. ` +
        'To keep the saved value, call persistProp first.',
    );
  }

  deliver(reporter: Reporter): void {
    for (const message of this.#warnings) warn(message);
    for (const message of this.#dropped) reporter.report(new BusinessError(ErrorCode.WriteDropped, message));
  }

  #noteDropped(place: string): void {
    this.#once(
      this.#dropped,
      `A write inside the default of ${place} was dropped: the key already had a value, which has no such part. ` +
        'Await startApp() or synced() before writing into a default, or make the write again.',
    );
  }

  #once(messages: string[], message: string): void {
    if (!this.batch || this.batch.reported.has(message)) return;
    this.batch.reported.add(message);
    messages.push(message);
  }
}
