import type { Absent } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { Random } from '../base/platform.ts';
import type { Reporter } from '../base/reporter.ts';
import { applyOperations } from '../graph/apply.ts';
import { conformGraph } from '../graph/conform.ts';
import { Graph } from '../graph/graph.ts';
import { idScopeOf } from '../graph/id-scopes.ts';
import { mentionsIn } from '../graph/mentions.ts';
import type { Node, Table } from '../graph/nodes.ts';
import { Op, type Operation, type Operations, split } from '../graph/operations.ts';
import type { Definition, Wire } from '../graph/wire.ts';
import { Message, type Ordered, type State } from '../protocol/messages.ts';
import { type LastMutationId, LastMutationIds } from '../protocol/mutation-ids.ts';
import { Batch } from './batch.ts';
import { Changes, type Holdings } from './changes.ts';
import type { HubPort } from './hub-port.ts';
import { Ids } from './ids.ts';
import { type OfflineCheck, OfflineLog } from './offline-log.ts';
import { Outbox } from './outbox.ts';
import { OutcomeReport } from './outcome-report.ts';
import { Missed, Resubmission, retainedState } from './resubmission.ts';
import type { WriteScope } from './write-scope.ts';

/** These change no value of the app's, so nothing is lost if they are. */
const NO_CHANGE = [Op.Default, Op.Subscribe, Op.Unsubscribe];

/** The layer above a replica, which keeps the app's own objects in step with the graph. */
export interface ReplicaListener extends Holdings {
  /** Set while the context loads code that the state calls for. Whoever waits for the state waits for this too. */
  readonly loading: Promise<unknown> | undefined;
  /** The app's synchronous run is over, so the writes that were held back until then have to be added. */
  finishRun(): void;
  /** The run's batch has been sealed. */
  runSealed(): void;
  applyToObjects(changes: Changes): void;
  /** The hub could not write these records. */
  notSaved(names: string[], message: string): void;
}

/** What a replica has to remember of the app that it has left, in order to resubmit its retained state later. */
interface LeftApp {
  historyId: string;
  lastMutationIds: LastMutationId[];
  /** The context's id at the time, under which the retained state has its subscriptions. */
  context: string;
}

/**
 * A context's copy of the shared state. It consists of a base, which the hub has confirmed, and the context's pending
 * batches on top. Whenever the base changes, `#rebase` undoes those batches, changes the base and redoes them.
 */
export class Replica {
  readonly graph = new Graph();
  readonly ids: Ids;
  readonly listener: ReplicaListener;
  /** Names this context to the hub. Each attempt to join an app has its own id. */
  id: string;
  outbox = new Outbox();
  /** Set from a hub's snapshot until the port to that hub ends. */
  port: HubPort | undefined;
  /** While a scope is open, writes go to its batch. */
  scope: WriteScope | undefined;
  /** Resolves when all the scopes that are queued or under way have been committed or dropped. */
  scopesEnded: Promise<unknown> | undefined;
  /** Whether the app has ever changed a value here. */
  hasWritten = false;
  /** Gives the check for the writes that go into that log. */
  checkFor: ((log: OfflineLog) => OfflineCheck) | undefined;
  readonly #reporter: Reporter;
  /** Collects the writes of the present synchronous run, and while there is no port those of later runs too. */
  #open = new Batch(this.graph);
  #lastBatchWithDefault = 0;
  #isSealQueued = false;
  /** Set while the context is in no app. */
  #offline: OfflineLog | undefined = new OfflineLog();
  #leftApp: LeftApp | undefined;

  constructor(listener: ReplicaListener, reporter: Reporter, random: Random) {
    this.listener = listener;
    this.#reporter = reporter;
    this.ids = new Ids(random);
    this.id = this.ids.name();
  }

  /** While a default may still lose, a write that changes nothing here may change the winner, and must be sent. */
  get hasUndecidedDefault(): boolean {
    return this.#offline !== undefined || this.#lastBatchWithDefault > this.outbox.confirmed;
  }

  get hasPendingWrites(): boolean {
    return this.outbox.batches.length > 0 || this.#open.operations.length > 0;
  }

  /** Whether the node belongs to a default that may still lose. */
  mayBeAliased({ id }: Node): boolean {
    return this.hasUndecidedDefault && idScopeOf(id) !== '';
  }

  /** Call between the app's runs. */
  pendingOperations(): Operations {
    this.listener.finishRun();
    return this.#pending.flatMap(({ operations }) => operations);
  }

  /** Sets an entry, or removes it with ABSENT. The caller has changed, or will change, the app's object itself. */
  put(table: Table, key: Wire, value: Wire | Absent): void {
    this.hasWritten = true;
    this.#currentBatch().put(table, key, value);
  }

  /** As `put`, for any operation. */
  write(operation: Operation): void {
    const isNewDefault = operation[0] === Op.Default && operation[4] !== '';
    if (isNewDefault && !this.scope) this.#lastBatchWithDefault = this.outbox.sent + 1;
    this.hasWritten ||= !NO_CHANGE.includes(operation[0]);
    this.#currentBatch().add(operation);
  }

  /**
   * A definition never goes into a write scope. The object stays shared, if unreachable, while the scope is rolled
   * back, and so keeps its identity and what the app writes to it meanwhile.
   */
  define(definition: Definition): void {
    this.sealSoon();
    this.#open.define(definition);
  }

  /** For a write that cannot be made a second time, and so has to stand even if its write scope is dropped. */
  writeLasting(operation: Operation): void {
    this.scope?.keep(operation);
    this.write(operation);
  }

  /** For a write whose effect the graph decides. The app's objects follow the graph, not the other way round. */
  writeAndApply(operation: Operation): void {
    this.changeGraph((_, outcomes) => {
      outcomes.batch = this.#currentBatch();
      this.write(operation);
    });
  }

  /** Makes writes that were rolled back once more. The app is notified of them as it is of another context's. */
  replay(operations: Operations): void {
    this.changeGraph((changes) => {
      changes.foreign = true;
      for (const operation of split(operations)) this.write(operation);
    });
  }

  /** Lets `work` change the graph, and then applies the net result to the app's objects all at once. */
  changeGraph(work: (changes: Changes, outcomes: OutcomeReport) => void): void {
    const { graph } = this;
    const changes = new Changes(graph, this.listener);
    const outcomes = new OutcomeReport(graph);
    graph.listener = changes;
    graph.outcomes = outcomes;
    try {
      work(changes, outcomes);
      graph.restoreOrder();
    } finally {
      graph.listener = graph.outcomes = undefined;
    }
    this.listener.applyToObjects(changes);
    outcomes.deliver(this.#reporter);
  }

  /** Makes sure that `seal` is called when this synchronous run ends. */
  sealSoon(): void {
    if (this.#isSealQueued) return;
    this.#isSealQueued = true;
    Promise.resolve().then(() => {
      this.#isSealQueued = false;
      this.seal();
      this.listener.runSealed();
    });
  }

  /** Ends the run's batch. It must not be called in the middle of the app's code, since a run has to stay atomic. */
  seal(): void {
    this.listener.finishRun();
    const offline = this.#offline;
    if (offline?.hasOutgrown(this.#open)) {
      this.checkFor?.(offline).note(this.#open.operations);
      this.#rebase(() => {
        this.#open = offline.compact(this.#open, this.ids);
      });
    }
    this.sendOpenBatch();
  }

  /** Without a port the batch stays open, so that repeated writes to one entry do not pile up. */
  sendOpenBatch(): void {
    if (!this.port || !this.#open.operations.length) return;
    const batch = this.#closeOpenBatch();
    this.port.sendBatch(this.outbox.sent, batch);
  }

  /** Moves the base along the hub's order. */
  receive(messages: Ordered[]): void {
    this.seal();
    let next = 0;
    // With nothing ordered ahead of it, a batch did at the hub exactly what it did here, so it needs no rebase.
    for (; messages[next]?.[0] === Message.Confirmed; next++) this.outbox.confirm();
    if (next === messages.length) return;
    this.#rebase((changes, outcomes) => {
      for (const message of messages.slice(next)) {
        changes.foreign = message[0] === Message.Update;
        if (message[0] === Message.Update) applyOperations(this.graph, message[2]);
        else outcomes.redo(this.outbox.confirm());
      }
    });
  }

  /**
   * Replaces the base with a hub's snapshot, and sends the batches that the snapshot lacks to that hub. The first of
   * them also resubmits whatever the hub has `missed` of the old base, whose writes `lastMutationIds` cover.
   */
  adopt(port: HubPort, snapshot: State, missed: Missed, lastMutationIds: LastMutationId[]): void {
    this.listener.finishRun();
    const { graph, outbox } = this;
    const [offline, left] = [this.#offline, this.#leftApp];
    const [, applied] = new LastMutationIds(snapshot.lastMutationIds).of(this.id);
    const isFirstSnapshot = offline && !left;
    const attached = isFirstSnapshot ? [] : mentionsIn(graph, split(this.pendingOperations())).attached;
    const covered = left?.lastMutationIds ?? this.#withResubmitted(lastMutationIds);
    const check = offline && this.checkFor?.(offline);
    const isSuspect = check?.isIn(this.#open);
    if (left && left.historyId !== snapshot.origin.historyId) missed = Missed.EarlierRun;
    this.#offline = this.#leftApp = undefined;
    this.#closeOpenBatch();

    this.#rebase((changes, outcomes) => {
      changes.isJoin = offline !== undefined;
      for (const batch of outbox.confirmUpTo(applied)) batch.redo();
      changes.foreign = true;
      let resubmission: Resubmission | undefined;
      // An empty base has nothing to resubmit or to compare, and building the snapshot twice would slow every start.
      if (isFirstSnapshot) changes.holds = undefined;
      if (isFirstSnapshot) applyOperations(graph, snapshot.operations);
      else resubmission = this.#replaceBase(snapshot, left?.context ?? this.id, missed, attached);

      const [{ operations, reported, includes }] = outbox.batches;
      const own = check && isSuspect ? check.safePartOf(operations, graph, outcomes) : operations;
      const first = new Batch(graph, reported, (resubmission?.batch.operations ?? []).concat(own));
      first.includes = resubmission?.hasData ? covered : includes;
      outbox.replaceFirst(first);
      // A hub that has missed this context's writes needs one batch, even an empty one, to make its mutation id whole.
      const owesBatch = !offline && missed !== Missed.Nothing && outbox.batches.length === 1;
      if (!owesBatch) outbox.dropLastIfEmpty();
      this.#lastBatchWithDefault = outbox.sent;
    });
    this.port = port;
    for (const [index, batch] of outbox.batches.entries()) port.sendBatch(outbox.confirmed + 1 + index, batch);
  }

  /** Calls `read` while the pending batches are undone. */
  readBase<T>(read: (graph: Graph) => T): T {
    this.listener.finishRun();
    let result: T | undefined;
    this.#rebase(() => {
      this.graph.restoreOrder();
      result = read(this.graph);
    });
    return result as T;
  }

  /**
   * The segments that a snapshot may leave out. Those that a pending batch changes are not among them: if the hub turns
   * out to have that batch, it becomes part of the base before the snapshot is read.
   */
  checksumsOfBase(): number[] {
    if (this.#offline && !this.#leftApp) return [];
    // The map is live, and `readBase` redoes the batches before it returns. That removes the segments which they change.
    return [...this.readBase(({ nodes }) => nodes.checksums()).values()];
  }

  /**
   * Goes back to working alone. The present values become the base, and nothing stays pending. `confirmed` describes
   * the old base, and is undefined if the attempt to join has failed.
   */
  leave(confirmed: Pick<State, 'origin' | 'lastMutationIds'> | undefined): void {
    this.listener.finishRun();
    this.port = undefined;
    if (confirmed) {
      const lastMutationIds = this.#withResubmitted(confirmed.lastMutationIds);
      const retained = retainedState(this.graph, this.id);
      this.#leftApp = { historyId: confirmed.origin.historyId, lastMutationIds, context: this.id };
      this.#offline = new OfflineLog();
      this.outbox = new Outbox();
      this.#open = new Batch(this.graph);
      this.#rebase(() => conformGraph(this.graph, retained));
    }
    // The hub may yet release the subscriptions of the old id, so the next attempt to join needs a new one.
    const oldId = this.id;
    this.id = this.ids.name();
    for (const key of this.graph.stores.appStorage.opened.names()) {
      this.write([Op.Subscribe, key, this.id]);
      this.write([Op.Unsubscribe, key, oldId]);
    }
  }

  /** Drops the retained state and the pending writes. Call only while the context is in no app. */
  clear(): void {
    this.#leftApp = undefined;
    this.#offline = new OfflineLog();
    this.#open = new Batch(this.graph);
    this.hasWritten = false;
    this.#rebase(() => conformGraph(this.graph, new Graph()));
  }

  /** Makes the base equal to the hub's graph, having first worked out what that graph lacks of the old base. */
  #replaceBase({ operations, omitted }: State, context: string, missed: Missed, attached: Id[]): Resubmission {
    const hub = new Graph();
    this.graph.restoreOrder();
    hub.nodes.share(this.graph.nodes, omitted);
    applyOperations(hub, operations);
    const resubmission = new Resubmission(this.graph, hub, context, missed);
    // The hub may have collected objects that the pending writes put back into a store.
    resubmission.define(attached);
    // It was tried out on the hub's graph, but belongs on top of the base with the other pending writes.
    resubmission.batch.undo();
    conformGraph(this.graph, hub);
    return resubmission;
  }

  /** Undoes the pending batches, lets `changeBase` change the base or those batches, and redoes what is pending. */
  #rebase(changeBase: (changes: Changes, outcomes: OutcomeReport) => void): void {
    this.changeGraph((changes, outcomes) => {
      for (const batch of this.#pending.reverse()) batch.undo();
      changeBase(changes, outcomes);
      changes.foreign = false;
      for (const batch of this.#pending) outcomes.redo(batch);
    });
  }

  /** Oldest first. */
  get #pending(): Batch[] {
    return [...this.outbox.batches, this.#open];
  }

  #currentBatch(): Batch {
    this.sealSoon();
    return this.scope?.batch ?? this.#open;
  }

  #closeOpenBatch(): Batch {
    const batch = this.#open;
    this.outbox.add(batch);
    this.#open = new Batch(this.graph);
    return batch;
  }

  /** The graph also has the data of a resubmission that is still pending. Only the first batch can be one. */
  #withResubmitted(lastMutationIds: LastMutationId[]): LastMutationId[] {
    return [...lastMutationIds, ...(this.outbox.batches[0]?.includes ?? [])];
  }
}
