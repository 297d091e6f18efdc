import type { BusinessError } from '../../base/errors.ts';
import type { Reporter } from '../../base/reporter.ts';
import { materialize } from '../../binding/materialize.ts';
import { sourceOfCopies } from '../../binding/serialize.ts';
import type { Graph } from '../../graph/graph.ts';
import type { Node, Table } from '../../graph/nodes.ts';
import { RECORD_VALUE } from '../../graph/record-names.ts';
import { definitionOf } from '../../graph/traverse.ts';
import type { Definition } from '../../graph/wire.ts';
import { postponeIfTentative } from '../../signals/write-end.ts';

type PersistenceErrorReason = 'quota' | 'serialization' | 'unknown';

/**
 * `reason` is 'serialization' if something saved could not be restored, 'unknown' if the disk failed, and 'quota' for
 * the reserved key. After a failed restore `oldValue` is what was saved, as JSON, unless it has a cycle.
 */
export type PersistenceErrorCallback = (
  key: string,
  reason: PersistenceErrorReason,
  message: string,
  oldValue?: string,
) => void;

/** Delivers the failures of PersistenceV2 to the callback of `notifyOnError`. */
export class PersistenceErrors {
  callback: PersistenceErrorCallback | undefined;
  readonly #reporter: Reporter;
  readonly #undelivered: [key: string, error: BusinessError, oldValue: string | undefined][] = [];

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  get hasUndelivered(): boolean {
    return this.#undelivered.length > 0;
  }

  /** Queues the failure of a restore. `deliver` tells the app later, when its objects are consistent again. */
  add(key: string, error: BusinessError, oldValue: string | undefined): void {
    this.#undelivered.push([key, error, oldValue]);
  }

  deliver(): void {
    if (!this.#undelivered.length || postponeIfTentative(() => this.deliver())) return;
    for (const [key, error, oldValue] of this.#undelivered.splice(0)) {
      if (this.callback) this.tell(key, 'serialization', error.message, oldValue);
      else this.#reporter.report(error);
    }
  }

  /** Calls only the callback. For a failure that also reaches the app in another way, such as `onError`. */
  tell(...args: Parameters<PersistenceErrorCallback>): void {
    if (postponeIfTentative(() => this.tell(...args))) return;
    this.#reporter.guard('The callback of notifyOnError', () => this.callback?.(...args));
  }
}

/** A record's value as JSON, with a Map as its pairs and a Set as its members. */
export function storedJson(graph: Graph, record: Table): string | undefined {
  const classless = sourceOfCopies((id) => definitionOf(graph, graph.nodeOf(id) as Node).with(2, '') as Definition);
  const value = materialize(record.entries.get(RECORD_VALUE), classless);
  try {
    return JSON.stringify(value, (_, item) =>
      item instanceof Map || item instanceof Set ? [...item] : typeof item === 'bigint' ? String(item) : item,
    );
  } catch {
    return undefined;
  }
}
