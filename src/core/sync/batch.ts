import { ABSENT, type Absent } from '../base/identity.ts';
import { applyOperations } from '../graph/apply.ts';
import type { Graph } from '../graph/graph.ts';
import type { Table } from '../graph/nodes.ts';
import { append, appendDefinition, Op, type Operation, type Operations } from '../graph/operations.ts';
import type { Definition, Wire } from '../graph/wire.ts';
import type { LastMutationId } from '../protocol/mutation-ids.ts';

const DEPEND_ON_EARLIER = [Op.Default, Op.Resubmit, Op.Persist];

/** What a context wrote in one synchronous run. Each write is applied as it is added, and all can be taken back. */
export class Batch {
  readonly operations: Operations;
  /** What has been said about this batch, so that redoing it does not say it again. */
  readonly reported: Set<string>;
  readonly graph: Graph;
  /** If it offers data that a hub has missed: the last mutation ids of the states that the data was taken from. */
  includes: LastMutationId[] | undefined;
  #undoLog: (() => void)[] = [];
  /** Where in `operations` the value of each entry's last write is, while a further write may simply replace it. */
  readonly #valueIndexes = new Map<Table, Map<Wire, number>>();

  constructor(graph: Graph, reported = new Set<string>(), operations: Operations = []) {
    this.operations = operations;
    this.graph = graph;
    this.reported = reported;
  }

  add(operation: Operation): void {
    // No later write may move ahead of one to the same entry, nor of an operation that depends on those before it.
    if (operation[0] === Op.Set || operation[0] === Op.Delete) {
      this.#valueIndexes.get(this.graph.nodeOf(operation[1]) as Table)?.delete(operation[2]);
    }
    if (DEPEND_ON_EARLIER.includes(operation[0])) this.#valueIndexes.clear();
    this.#apply((operations) => append(operations, operation));
  }

  define(definition: Definition): void {
    // At the hub, the writes before this may have found the object already collected.
    this.#valueIndexes.delete(this.graph.nodes.get(definition[0]) as Table);
    this.#apply((operations) => appendDefinition(operations, definition));
  }

  /** Sets an entry, or removes it with ABSENT. Many writes to one entry become one operation. */
  put(table: Table, key: Wire, value: Wire | Absent): void {
    let indexes = this.#valueIndexes.get(table);
    if (!indexes) {
      indexes = new Map();
      this.#valueIndexes.set(table, indexes);
    }
    const index = indexes.get(key);
    if (value === ABSENT) {
      this.add([Op.Delete, table.id, key]);
    } else if (index === undefined) {
      const { operations } = this;
      const from = operations.length;
      if (table === this.graph.stores.appStorage) operations.push(Op.SetKey, key, value);
      else operations.push(Op.Set, table.id, key, value);
      this.redo(from);
      indexes.set(key, operations.length - 1);
    } else {
      // Undoing the first write undoes this one too.
      this.operations[index] = value;
      this.graph.put(table, key, value);
    }
  }

  undo(): void {
    for (const step of this.#undoLog.reverse()) step();
    this.#undoLog = [];
  }

  redo(from = 0): void {
    this.graph.undoLog = this.#undoLog;
    try {
      applyOperations(this.graph, this.operations, from);
    } finally {
      this.graph.undoLog = undefined;
    }
  }

  #apply(write: (operations: Operations) => void): void {
    const from = this.operations.length;
    write(this.operations);
    this.redo(from);
  }
}
