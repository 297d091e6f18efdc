import type { Absent } from '../base/identity.ts';
import type { Random } from '../base/platform.ts';
import type { Reporter } from '../base/reporter.ts';
import type { Attempt } from '../features/transactions/attempt.ts';
import { applyOperations } from '../graph/apply.ts';
import { conformGraph, graphFrom } from '../graph/conform.ts';
import { Graph } from '../graph/graph.ts';
import type { Table } from '../graph/nodes.ts';
import { Op, type Operation, type Operations, split } from '../graph/operations.ts';
import { operationsToRebuild } from '../graph/traverse.ts';
import type { Definition, Wire } from '../graph/wire.ts';
import { Message, type Ordered, type State } from '../protocol/messages.ts';
import type { LastMutationId } from '../protocol/mutation-ids.ts';
import { finishWrite } from '../signals/write-end.ts';
import { Batch } from './batch.ts';
import { Changes, type Holdings } from './changes.ts';
import { Ids } from './ids.ts';
import { OfflineLog } from './offline-log.ts';
import { Outbox } from './outbox.ts';
import { OutcomeReport } from './outcome-report.ts';
import { attachedBy, Missed, RetainedState } from './retained-state.ts';

const NO_CHANGE = [Op.Default, Op.Subscribe, Op.Unsubscribe];

/** The side of a context that faces the app. */
export interface ReplicaView extends Holdings {
  /** Resolves when the context has the code that the state calls for, which is that for an open inspector. */
  loading?: Promise<unknown>;
  /** The synchronous run is over: add the writes that were held back. */
  finishRun(): void;
  apply(changes: Changes): void;
  /** The graph was swapped for one with the same values and no garbage. */
  graphReplaced(): void;
  /** The hub could not write these records of PersistenceV2. */
  notSaved(names: string[], message: string): void;
}

interface Departure {
  retained: RetainedState;
  historyId: string;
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
  outbox = new Outbox();
  /** While transactions are running, their writes go here. */
  attempt: Attempt | undefined;
  /** Resolves when the transactions that have been queued so far have ended. */
  lastTransaction: Promise<unknown> | undefined;

  /** Whether the app has made a change here. Defaults and subscriptions are none: nothing is lost with them. */
  hasWritten = false;
  readonly view: ReplicaView;
  readonly #reporter: Reporter;
  #open = new Batch(this.graph);
  #lastBatchWithDefault = 0;
  #sealQueued = false;
  // Exactly one of these two is set.
  #historyId: string | undefined;
  #offline: OfflineLog | undefined = new OfflineLog(this.graph);
  /** After leaving an app. The batch lies under the open one, and restores the retained state. */
  #base: (Departure & { batch: Batch }) | undefined;

  constructor(view: ReplicaView, reporter: Reporter, random: Random) {
    this.view = view;
    this.#reporter = reporter;
    this.ids = new Ids(random);
    this.id = this.ids.name();
  }

  /** While a default may still lose, a write that changes nothing here may change the winner, and must be sent. */
  get hasUndecidedDefault(): boolean {
    return this.#offline !== undefined || this.#lastBatchWithDefault > this.outbox.confirmed;
  }

  get hasUnconfirmedWrites(): boolean {
    return this.outbox.batches.length > 0 || this.#open.operations.length > 0;
  }

  /** Call between runs. */
  unconfirmedOperations(): Operations {
    this.view.finishRun();
    return [...this.outbox.batches, this.#open].flatMap(({ operations }) => operations);
  }

  write(operation: Operation): void {
    if (!this.attempt) {
      if (operation[0] === Op.Default && operation[4] !== '') this.#lastBatchWithDefault = this.outbox.sent + 1;
      this.#offline?.note(this.graph, operation);
    }
    this.hasWritten ||= !NO_CHANGE.includes(operation[0]);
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
    this.hasWritten = true;
    this.#batch().put(table, key, value);
  }

  /**
   * For a restore, which changes none of the app's data and cannot be repeated: it stands even if a transaction fails.
   */
  writeLasting(operation: Operation): void {
    this.attempt?.makeLasting(operation);
    this.write(operation);
  }

  /** Makes writes that were taken back, and shows them as it would another context's. */
  writeAllAndApply(operations: Operations): void {
    this.rebase((changes) => {
      changes.foreign = true;
      for (const operation of split(operations)) this.write(operation);
    });
  }

  /** For a write whose effect the graph decides: the app's objects follow the graph, not the other way round. */
  writeAndApply(operation: Operation): void {
    this.rebase((_, outcomes) => {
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
      this.#startOver(this.#base);
      offline.restate(last, this.#open, this.ids);
      this.view.graphReplaced();
    }
    this.sendOpenBatch();
  }

  /** While there is no hub the batch stays open, so that repeated writes do not pile up. */
  sendOpenBatch(): void {
    if (!this.outbox.send || !this.#open.operations.length) return;
    this.outbox.add(this.#open);
    this.#open = new Batch(this.graph);
  }

  /** Puts a hub's state under what has been written here so far. */
  join(snapshot: Operations, historyId: string): void {
    this.view.finishRun();
    const [own, base, joining] = [this.#open, this.#base, new Batch(this.graph)];
    const migration = this.#offline?.blindMigrationIn(this.graph);
    const attached = base ? attachedBy(this.graph, [own]) : [];
    this.#historyId = historyId;
    this.#offline = this.#base = undefined;
    this.#open = new Batch(this.graph);
    this.rebase((changes, outcomes) => {
      changes.isJoin = true;
      own.undo();
      base?.batch.undo();
      this.#applyForeign(snapshot, changes);
      base?.retained.resubmit(joining, attached, historyId === base.historyId ? Missed.Nothing : Missed.EarlierRun);
      outcomes.batch = joining;
      joining.addAll(migration?.safePartOf(own.operations, this.graph, outcomes) ?? own.operations);
      if (joining.operations.length) this.outbox.add(joining);
      this.#lastBatchWithDefault = this.outbox.sent;
    });
  }

  /**
   * Swaps the confirmed state for a hub's, which includes this context's batches up to `applied`, and sends the rest
   * again. Unless the `hubHasAll` that was confirmed here, it is offered what it lacks. `lastMutationIds` are the old state's.
   */
  rejoin(
    { operations: snapshot, origin }: State,
    applied: number,
    hubHasAll: boolean,
    lastMutationIds: LastMutationId[],
  ): void {
    this.view.finishRun();
    const { graph, outbox } = this;
    const open = this.#open;
    const attached = attachedBy(graph, [...outbox.batches, open]);
    const includes = this.#withResubmitted(lastMutationIds);
    this.#historyId = origin.historyId;
    this.#open = new Batch(graph);
    this.rebase((changes, outcomes) => {
      open.undo();
      outbox.undo();
      for (const batch of outbox.confirmUpTo(applied)) batch.redo();
      const retained = new RetainedState(graph, this.id, includes, attached);
      changes.foreign = true;
      conformGraph(graph, graphFrom(snapshot));
      changes.foreign = false;

      const [first, ...later] = [...outbox.takeBack(), open];
      const leading = new Batch(graph, first.reported);
      leading.includes = first.includes;
      const missed = hubHasAll
        ? Missed.Nothing
        : origin.diskUnreadAfter === undefined
          ? Missed.State
          : Missed.StateAndDisk;
      retained.resubmit(leading, attached, missed);
      outcomes.batch = leading;
      leading.addAll(first.operations);
      for (const batch of later) {
        outcomes.batch = batch;
        batch.redo();
      }
      // Even an empty batch tells a hub that has missed something that this context's last mutation id is whole again.
      if (leading.operations.length || later.length || !hubHasAll) outbox.add(leading);
      for (const batch of later) if (batch !== open || open.operations.length) outbox.add(batch);
      this.#lastBatchWithDefault = outbox.sent;
    });
  }

  /** The operations that rebuild the state as the hub has confirmed it. */
  confirmedState(): Operations {
    this.view.finishRun();
    let operations: Operations = [];
    this.rebase(() => {
      this.#open.undo();
      this.outbox.undo();
      this.graph.restoreOrder();
      operations = operationsToRebuild(this.graph);
      for (const batch of [...this.outbox.batches, this.#open]) batch.redo();
    });
    return operations;
  }

  /** Goes back to working alone, with its present values and their last mutation ids. Also ends a failed attempt to join. */
  leave(lastMutationIds: LastMutationId[]): void {
    this.view.finishRun();
    if (this.#historyId !== undefined) {
      const retained = new RetainedState(this.graph, this.id, this.#withResubmitted(lastMutationIds));
      this.#startOver({ retained, historyId: this.#historyId });
      this.#historyId = undefined;
      this.#offline = new OfflineLog(this.graph);
      this.outbox = new Outbox();
      this.view.graphReplaced();
    }
    // The hub may yet release the old name's subscriptions.
    const [oldId, id] = [this.id, this.ids.name()];
    this.id = id;
    for (const key of this.graph.stores.appStorage.opened.names()) {
      this.write([Op.Subscribe, key, id]);
      this.write([Op.Unsubscribe, key, oldId]);
    }
  }

  receive(messages: Ordered[]): void {
    this.seal();
    let next = 0;
    // With nothing ordered ahead of it, a batch did at the hub exactly what it did here.
    for (; messages[next]?.[0] === Message.Confirmed; next++) this.outbox.confirm();
    if (next === messages.length) return;

    this.rebase((changes, outcomes) => {
      const redo = (batch: Batch): void => {
        outcomes.batch = batch;
        batch.redo();
        outcomes.batch = undefined;
      };
      this.outbox.undo();
      for (const message of messages.slice(next)) {
        if (message[0] === Message.Confirmed) redo(this.outbox.confirm());
        else this.#applyForeign(message[2], changes);
      }
      for (const batch of this.outbox.batches) redo(batch);
    });
  }

  /** Adds the last mutation ids of an unconfirmed offer, whose data is in the graph too. Only the first batch can be one. */
  #withResubmitted(lastMutationIds: LastMutationId[]): LastMutationId[] {
    return [...lastMutationIds, ...(this.outbox.batches[0]?.includes ?? [])];
  }

  #batch(): Batch {
    this.sealSoon();
    return this.attempt?.batch ?? this.#open;
  }

  #applyForeign(operations: Operations, changes: Changes): void {
    changes.foreign = true;
    applyOperations(this.graph, operations);
    changes.foreign = false;
  }

  /** Lets `work` change the graph, then shows the net result to the app all at once. */
  rebase(work: (changes: Changes, outcomes: OutcomeReport) => void): void {
    const { graph } = this;
    const changes = new Changes(graph, this.view);
    const outcomes = new OutcomeReport(graph);
    graph.listener = changes;
    graph.outcomes = outcomes;
    try {
      work(changes, outcomes);
      graph.restoreOrder();
    } finally {
      graph.listener = graph.outcomes = undefined;
    }
    this.view.apply(changes);
    this.#finishWrite();
    outcomes.deliver(this.#reporter);
  }

  /** What the app did not write has no writer to throw to. */
  #finishWrite(): void {
    finishWrite((error) => this.#reporter.reportThrown('A synchronous monitor', error));
  }

  #startOver(departure: Departure | undefined): void {
    this.graph = new Graph();
    this.#open = new Batch(this.graph);
    this.#base = departure && { ...departure, batch: new Batch(this.graph) };
    this.#base?.retained.restore(this.#base.batch);
  }
}
