import type { Graph } from '../model/graph.ts';
import { subscribersOf } from '../model/key-operations.ts';
import { List, type Table } from '../model/nodes.ts';
import { type Family, Op } from '../model/operations.ts';
import { definitionsOf, definitionsUnder, reachableFrom } from '../model/traverse.ts';
import { type Definition, sizeOf, type Wire } from '../values/wire.ts';
import type { Batch } from './batch.ts';
import { diffList, diffTable } from './diff.ts';
import type { Ids } from './ids.ts';

const SLACK_BYTES = 1_000_000;

interface Default {
  value: Wire;
  family: Family;
  /** The value as it was when it became the default. */
  definitions: Definition[];
}

/**
 * With no app started, a context's writes wait in one batch, to join the app if one ever starts. This keeps that batch
 * from growing without end: it remembers enough to say the same in fewer operations.
 */
export class OfflineLog {
  readonly #defaults = new Map<string, Default>();
  readonly #erased = new Set<string>();
  #measured = 0;
  #size = 0;
  #limit = SLACK_BYTES;

  /** For a context that leaves an app. What it had from there must not replace newer values when it returns. */
  static takingAllAsDefaults(graph: Graph, ids: Ids): OfflineLog {
    const log = new OfflineLog();
    for (const [key, value] of graph.app.entries) log.noteDefault(graph, key as string, value, ids.family());
    return log;
  }

  noteDefault(graph: Graph, key: string, value: Wire, family: Family): void {
    this.#defaults.set(key, { value: graph.resolve(value), family, definitions: definitionsUnder(graph, value) });
  }

  noteWritten(key: string): void {
    this.#defaults.delete(key);
  }

  noteErased(key: string): void {
    this.#erased.add(key);
  }

  hasOutgrown({ operations }: Batch): boolean {
    while (this.#measured < operations.length) this.#size += sizeOf(operations[this.#measured++]);
    return this.#size > this.#limit;
  }

  /** Fills an empty `batch`, which applies to the empty graph `to`, so that it gives the state of `from`. */
  restate(from: Graph, to: Graph, batch: Batch, ids: Ids, context: { oldId: string; id: string }): void {
    const pristine = [...this.#defaults.values()].flatMap(({ definitions }) => definitions);
    const current = definitionsOf(
      from,
      reachableFrom(from, [...from.app.entries.values(), ...pristine.map(([id]) => id)]),
    );
    for (const definition of [...pristine, ...current]) if (!to.nodes.has(definition[0])) batch.define(definition);

    for (const key of this.#erased) batch.add([Op.Unpersist, key]);
    for (const [key, value] of from.app.entries as Map<string, Wire>) {
      const offered = this.#defaults.get(key);
      if (offered) batch.add([Op.Default, key, offered.value, offered.family]);
      else batch.put(to.app, key, from.resolve(value));
    }
    for (const key of keysOf(from.persisted)) batch.add([Op.Persist, key]);
    for (const key of keysOf(from.environment)) batch.put(to.environment, key, true);
    for (const key of keysOf(from.subscribers)) {
      if (subscribersOf(from, key).includes(context.oldId)) batch.add([Op.Subscribe, key, context.id]);
    }

    for (const [id, , , contents] of current) {
      const node = to.nodes.get(id) as Table | List;
      if (node instanceof List)
        for (const operation of diffList(node, contents)?.finish(ids.slots) ?? []) batch.add(operation);
      else for (const [key, value] of diffTable(node, contents)) batch.put(node, key, value);
    }

    this.#measured = batch.operations.length;
    this.#size = sizeOf(batch.operations);
    this.#limit = 2 * this.#size + SLACK_BYTES;
  }
}

function keysOf(root: Table): Iterable<string> {
  return root.entries.keys() as Iterable<string>;
}
