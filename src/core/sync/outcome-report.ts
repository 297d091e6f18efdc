import { BusinessError, ErrorCode } from '../base/errors.ts';
import type { Id } from '../base/kinds.ts';
import { keyPath } from '../base/paths.ts';
import { type Reporter, warn } from '../base/reporter.ts';
import type { Graph, Outcomes } from '../graph/graph.ts';
import type { TableKey } from '../graph/nodes.ts';
import { pathOfEntry, pathTo } from '../graph/paths.ts';
import { haveSameData, reachableFrom } from '../graph/traverse.ts';
import type { Wire } from '../graph/wire.ts';
import type { Batch } from './batch.ts';

/** Collects warnings and errors about this context's writes while the graph changes, and delivers them afterwards. */
export class OutcomeReport implements Outcomes {
  /** The batch being applied. Undefined for another context's operations, which that context reports. */
  batch: Batch | undefined;
  readonly #graph: Graph;
  /** The nodes that were left without an alias, each with the key that it was made for. See `graph/aliases.ts`. */
  readonly #orphans = new Map<Id, TableKey>();
  /** For each orphan that was written to, the batches that did so. */
  readonly #writtenOrphans = new Map<Id, Set<Batch>>();
  readonly #dropped: string[] = [];
  readonly #warnings: string[] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Applies one of this context's batches, and notes what became of its writes. */
  redo(batch: Batch): void {
    this.batch = batch;
    batch.redo();
    this.batch = undefined;
  }

  orphaned(id: Id, entry: TableKey): void {
    this.#orphans.set(id, entry);
  }

  wrote(id: Id): void {
    if (!this.batch || !this.#orphans.has(id)) return;
    this.#writtenOrphans.set(id, (this.#writtenOrphans.get(id) ?? new Set<Batch>()).add(this.batch));
  }

  dropped(list: Id): void {
    if (this.batch) this.#noteNoCounterpart(pathTo(this.#graph, list));
  }

  replacingSaved(key: string, saved: Wire): void {
    if (!this.batch || haveSameData(this.#graph, this.#graph.stores.appStorage.get(key) as Wire, saved)) return;
    this.#once(
      this.#warnings,
      `${keyPath('AppStorage', key)} was written before persistProp, so it replaces a different saved value. ` +
        'To keep the saved value, call persistProp first.',
    );
  }

  noteDropped(message: string): void {
    this.#dropped.push(message);
  }

  deliver(reporter: Reporter): void {
    // A write to an orphan is not lost if a restore has since stored the orphan, as the default of a new field.
    const attached = this.#writtenOrphans.size ? reachableFrom(this.#graph, this.#graph.storedValues()) : undefined;
    for (const [id, batches] of this.#writtenOrphans) {
      if (attached?.has(id)) continue;
      for (const batch of batches) {
        this.batch = batch;
        this.#noteNoCounterpart(pathOfEntry(this.#graph, this.#orphans.get(id) as TableKey));
      }
    }
    for (const message of this.#warnings) warn(message);
    for (const message of this.#dropped) reporter.report(new BusinessError(ErrorCode.WriteDropped, message));
  }

  #noteNoCounterpart(place: string): void {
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
