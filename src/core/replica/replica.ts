import { applyOperations } from '../model/apply.ts';
import { Graph } from '../model/graph.ts';
import type { Table } from '../model/nodes.ts';
import { Op, type Operation, type Operations, split } from '../model/operations.ts';
import type { Random } from '../platform.ts';
import { Message, type Ordered, type ToHub } from '../protocol/messages.ts';
import { finishWrite } from '../reactivity/write-end.ts';
import type { Reporter } from '../reporter.ts';
import type { Absent } from '../values/identity.ts';
import type { Definition, Id, Wire } from '../values/wire.ts';
import type { Attempt } from './attempt.ts';
import { Batch } from './batch.ts';
import { Changes } from './changes.ts';
import { Ids } from './ids.ts';
import { Leftovers } from './leftovers.ts';
import { OfflineLog } from './offline-log.ts';
import { OutcomeReport } from './outcome-report.ts';

/** The side of a context that faces the app. */
export interface ReplicaView {
  /** Whether the app has an object for that node. */
  holds(id: Id): boolean;
  /** The synchronous run is over: add the writes that were held back. */
  finishRun(): void;
  show(changes: Changes): void;
  /** The graph was swapped for one with the same values and no garbage. */
  graphReplaced(): void;
  /** The hub could not write these records of PersistenceV2. */
  notSaved(names: string[], message: string): void;
}

/**
 * A context's copy of the shared state: what the hub has confirmed, with this context's unconfirmed batches on top.
 * When others' batches arrive, its own are undone, the others applied, and its own redone.
 */
export class Replica {
  readonly ids: Ids;
  /** Names this context to the hub. Each attempt to join has its own. */
  id: string;
  graph = new Graph();
  /** The numbers of the last batch sent and the last confirmed. */
  sent = 0;
  confirmed = 0;
  /** The length of all unconfirmed operations, which is what a rebase costs. */
  unconfirmedSize = 0;
  /** While transactions are running, their writes go here. */
  attempt: Attempt | undefined;
  /** Resolves when the transactions that have been queued so far have ended. */
  lastTransaction: Promise<unknown> | undefined;

  readonly view: ReplicaView;
  readonly #reporter: Reporter;
  #open = new Batch(this.graph);
  #unconfirmed: Batch[] = [];
  #lastBatchWithDefault = 0;
  #sealQueued = false;
  // Exactly one of these two is set.
  #online: { epoch: string; send(message: ToHub): void } | undefined;
  #offline: OfflineLog | undefined = new OfflineLog(this.graph);
  /** After leaving an app: what this context had then, and the batch under the open one that restores it. */
  #base: { leftovers: Leftovers; batch: Batch } | undefined;

  constructor(view: ReplicaView, reporter: Reporter, random: Random) {
    this.view = view;
    this.#reporter = reporter;
    this.ids = new Ids(random);
    this.id = this.ids.name();
  }

  /** While a default may still lose, a write that changes nothing here may change the winner, and must be sent. */
  get hasUndecidedDefault(): boolean {
    return this.#offline !== undefined || this.#lastBatchWithDefault > this.confirmed;
  }

  get isOnline(): boolean {
    return this.#online !== undefined;
  }

  write(operation: Operation): void {
    if (!this.attempt) {
      const isNewKey = operation[0] === Op.Default && operation[3] !== '' && !this.graph.app.has(operation[1]);
      if (isNewKey || operation[0] === Op.Fill) this.#lastBatchWithDefault = this.sent + 1;
      this.#offline?.note(this.graph, operation);
    }
    this.#batch().add(operation);
  }

  /**
   * A new object is no part of the transaction that first shares it. It stays shared, if unreachable, while that awaits
   * its fate, and so keeps its identity and what the app writes to it meanwhile.
   */
  define(definition: Definition): void {
    this.sealSoon();
    this.#open.define(definition);
  }

  put(table: Table, key: Wire, value: Wire | Absent): void {
    if (!this.attempt) this.#offline?.noteWrite(this.graph, table.id, key);
    this.#batch().put(table, key, value);
  }

  /** For a restore, which changes none of the app's data and cannot be repeated: it stands even if a transaction fails. */
  writeLasting(operation: Operation): void {
    this.attempt?.makeLasting(operation);
    this.write(operation);
  }

  /** Makes writes that were taken back, and shows them as it would another context's. */
  writeAllAndShow(operations: Operations): void {
    this.changing((changes) => {
      changes.foreign = true;
      for (const operation of split(operations)) this.write(operation);
    });
  }

  /** For a write whose effect the graph decides: the app's objects follow the graph, not the other way round. */
  writeAndShow(operation: Operation): void {
    this.changing((_, outcomes) => {
      outcomes.batch = this.#batch();
      this.write(operation);
    });
  }

  /** Makes sure that `seal` is called when this synchronous run ends. */
  sealSoon(): void {
    if (this.#sealQueued) return;
    this.#sealQueued = true;
    Promise.resolve().then(() => {
      this.#sealQueued = false;
      this.seal();
      // For the writes that were found only now, or made while a transaction ran.
      this.#finishWrite();
    });
  }

  /** Sends the open batch. Must not be called in the middle of the app's code, whose run would be cut in two. */
  seal(): void {
    this.view.finishRun();
    const offline = this.#offline;
    if (offline?.hasOutgrown(this.#open)) {
      const last = this.graph;
      this.#startOver(this.#base?.leftovers);
      offline.restate(last, this.#open, this.ids);
      this.view.graphReplaced();
    }
    this.sendOpenBatch();
  }

  sendOpenBatch(): void {
    if (!this.#online || !this.#open.operations.length) return;
    this.#send(this.#open);
    this.#open = new Batch(this.graph);
  }

  /** Puts the state of the hub's run `epoch` under what has been written here so far. */
  join(snapshot: Operations, epoch: string, send: (message: ToHub) => void): void {
    this.view.finishRun();
    const [own, base, joining] = [this.#open, this.#base, new Batch(this.graph)];
    const migration = this.#offline?.blindMigrationIn(this.graph);
    this.#online = { epoch, send };
    this.#offline = this.#base = undefined;
    this.#open = new Batch(this.graph);
    this.changing((changes, outcomes) => {
      changes.isJoin = true;
      own.undo();
      base?.batch.undo();
      this.#applyForeign(snapshot, changes);
      // One batch, or the hub might collect what is offered before the writes that attach it arrive.
      base?.leftovers.offerAgain(joining, epoch);
      outcomes.batch = joining;
      joining.addAll(migration?.safePartOf(own.operations, this.graph, outcomes) ?? own.operations);
      if (joining.operations.length) this.#send(joining);
      this.#lastBatchWithDefault = this.sent;
    });
  }

  /** Goes back to working alone, with the values that it has now. Also ends an attempt to join that failed. */
  leave(): void {
    this.view.finishRun();
    if (this.#online) {
      this.#startOver(new Leftovers(this.graph, { context: this.id, epoch: this.#online.epoch }, this.ids.family()));
      this.#online = undefined;
      this.#offline = new OfflineLog(this.graph);
      this.#unconfirmed = [];
      this.sent = this.confirmed = this.unconfirmedSize = 0;
      this.view.graphReplaced();
    }
    // The hub may yet release the old name's subscriptions.
    const [oldId, id] = [this.id, this.ids.name()];
    this.id = id;
    for (const key of [...this.graph.subscribers.entries.keys()] as string[]) {
      this.write([Op.Subscribe, key, id]);
      this.write([Op.Unsubscribe, key, oldId]);
    }
  }

  receive(messages: Ordered[]): void {
    this.seal();
    let next = 0;
    // With nothing ordered ahead of it, a batch did at the hub exactly what it did here.
    for (; messages[next]?.[0] === Message.Confirmed; next++) this.#takeConfirmed();
    if (next === messages.length) return;

    this.changing((changes, outcomes) => {
      const redo = (batch: Batch): void => {
        outcomes.batch = batch;
        batch.redo();
        outcomes.batch = undefined;
      };
      for (const batch of this.#unconfirmed.toReversed()) batch.undo();
      for (const message of messages.slice(next)) {
        if (message[0] === Message.Confirmed) redo(this.#takeConfirmed());
        else this.#applyForeign(message[2], changes);
      }
      for (const batch of this.#unconfirmed) redo(batch);
    });
  }

  #batch(): Batch {
    this.sealSoon();
    return this.attempt?.batch ?? this.#open;
  }

  #send(batch: Batch): void {
    this.#unconfirmed.push(batch);
    this.unconfirmedSize += batch.operations.length;
    this.#online?.send([Message.Batch, ++this.sent, batch.operations]);
  }

  #applyForeign(operations: Operations, changes: Changes): void {
    changes.foreign = true;
    applyOperations(this.graph, operations);
    changes.foreign = false;
  }

  #takeConfirmed(): Batch {
    const batch = this.#unconfirmed.shift() as Batch;
    this.confirmed++;
    this.unconfirmedSize -= batch.operations.length;
    return batch;
  }

  /** Lets `work` change the graph, then shows the net result to the app all at once. */
  changing(work: (changes: Changes, outcomes: OutcomeReport) => void): void {
    const { graph } = this;
    const changes = new Changes(graph, this.view.holds);
    const outcomes = new OutcomeReport(graph);
    graph.listener = changes;
    graph.outcomes = outcomes;
    try {
      work(changes, outcomes);
      graph.restoreOrder();
    } finally {
      graph.listener = graph.outcomes = undefined;
    }
    this.view.show(changes);
    this.#finishWrite();
    outcomes.deliver(this.#reporter);
  }

  /** What the app did not write has no writer to throw to. */
  #finishWrite(): void {
    finishWrite((error) => this.#reporter.reportThrown('A synchronous monitor', error));
  }

  #startOver(leftovers: Leftovers | undefined): void {
    this.graph = new Graph();
    this.#open = new Batch(this.graph);
    this.#base = leftovers && { leftovers, batch: new Batch(this.graph) };
    this.#base?.leftovers.restore(this.#base.batch);
  }
}
