import { ABSENT, type Absent } from '../base/identity.ts';
import { applyOperations } from '../graph/apply.ts';
import type { Graph } from '../graph/graph.ts';
import type { Table } from '../graph/nodes.ts';
import { append, appendDefinition, Op, type Operation, type Operations } from '../graph/operations.ts';
import type { Definition, Wire } from '../graph/wire.ts';
import type { LastMutationId } from '../protocol/mutation-ids.ts';

/** The outcome of these operations depends on the writes before them. */
const DEPEND_ON_EARLIER = [Op.Default, Op.Resubmit, Op.Persist];

/** The writes of one synchronous run. Each is applied to the graph as it is added, and all can be undone together. */
export class Batch {
  readonly operations: Operations;
  /** The warnings and errors that this batch has caused, so that a rebase does not report them again. */
  readonly reported: Set<string>;
  readonly graph: Graph;
  /** Set if the batch resubmits retained state: the last mutation ids of the writes that this state includes. */
  includes: LastMutationId[] | undefined;
  #undoLog: (() => void)[] = [];
  /** For each entry, the index in `operations` of its last written value, while a later write may replace that. */
  readonly #valueIndexes = new Map<Table, Map<Wire, number>>();

  constructor(graph: Graph, reported = new Set<string>(), operations: Operations = []) {
    this.operations = operations;
    this.graph = graph;
    this.reported = reported;
  }

  add(operation: Operation): void {
    // `put` merges a write into an earlier one, which must not move it ahead of this operation.
    if (operation[0] === Op.Set || operation[0] === Op.Delete) {
      this.#valueIndexes.get(this.graph.nodeOf(operation[1]) as Table)?.delete(operation[2]);
    }
    if (DEPEND_ON_EARLIER.includes(operation[0])) this.#valueIndexes.clear();
    this.#record((operations) => append(operations, operation));
  }

  define(definition: Definition): void {
    // If the hub has collected the object, earlier writes have no effect there. Later ones must not merge into them.
    this.#valueIndexes.delete(this.graph.nodes.get(definition[0]) as Table);
    this.#record((operations) => appendDefinition(operations, definition));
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
      if (table === this.graph.stores.appStorage) operations.push(key, value);
      else operations.push(Op.Set, table.id, key, value);
      this.redo(from);
      indexes.set(key, operations.length - 1);
    } else {
      // This needs no entry in the undo log, since undoing the first write restores the original value.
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

  #record(write: (operations: Operations) => void): void {
    const from = this.operations.length;
    write(this.operations);
    this.redo(from);
  }
}
