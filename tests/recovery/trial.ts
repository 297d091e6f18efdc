/**
 * One play of a workload, on the real hub and replicas. Every context stands still, and every message stays in its
 * port, until a move says otherwise. So a context that no move lets run is late for the next hub.
 */

import { saved, synced } from 'arkstage';
import { Message } from '../../src/core/protocol/messages.ts';
import { endOfTask } from '../support/contexts.ts';
import { valueOnDisk } from '../support/read-disk.ts';
import { appWith } from '../support/steered-app.ts';
import type { Workload } from './workloads.ts';

/** For one move, or for one context to catch up at the end. About five times what the longest of them needs. */
const MAX_MESSAGES = 200;

export const WRITES_LOST = 9900015;

/** Ends a trial in which the contexts and the hub do not come to rest. */
export class Restless extends Error {}

export class Trial {
  readonly workload: Workload;
  app;
  author;
  /** Writes nothing, but may have heard of a write whose author has not. */
  witness;
  /** The latest. It closes when the next one opens. */
  newcomer;
  deaths = 0;
  kills = 0;
  /** Of the author's second write: how the promise for it has ended, and what the disk had at that moment. */
  write: { outcome: 'pending' | 'resolved' | 'rejected'; records?: Map<string, unknown> } | undefined;
  /** For each context, the snapshots that it has read. */
  readonly snapshots = new Map();
  /** For each context, how many snapshots it has read since the hub last confirmed all that it had sent. */
  readonly unconfirmedJoins = new Map();

  static async start(workload: Workload) {
    const trial = new Trial(workload);
    [trial.app, trial.author, trial.witness] = await appWith(2);
    if (workload.startsInFormat1) trial.app.loadLargeStorage = () => Promise.reject(new Error('not in format 1'));
    await trial.author.complete(() => {
      for (const { open, isNew } of workload.lists) if (!isNew) open().push('first');
      return saved();
    });
    if (workload.startsInFormat1) Reflect.deleteProperty(trial.app, 'loadLargeStorage');
    for (const context of trial.contexts) {
      trial.snapshots.set(context, context.fromHub.log.filter(isSnapshot));
      context.thread.freeze();
    }
    return trial;
  }

  private constructor(workload: Workload) {
    this.workload = workload;
  }

  /** Those that are alive. */
  get contexts() {
    return [this.author, this.witness, this.newcomer].filter((context) => context && !context.thread.isDead);
  }

  /** Whether it has a port to the hub that is alive. */
  isJoined({ toHub }) {
    return toHub.receiver === this.app.worker.thread && toHub.listeners.size > 0;
  }

  /** Runs the context until it has read a hub's snapshot. What it sends in return stays in its port. */
  join(context) {
    const { length } = this.snapshots.get(context);
    return this.#runUntil(context, () => this.snapshots.get(context).length > length);
  }

  /** The hub reads all that the context has sent. */
  async send(context) {
    while (context.toHub.deliver()) await endOfTask();
  }

  /** The context reads all that the hub has sent. */
  read(context) {
    return this.#step(context, async () => {
      while (await this.#receive(context));
    });
  }

  makeWrite() {
    const write: Trial['write'] = { outcome: 'pending' };
    this.write = write;
    return this.#step(this.author, () => {
      this.author.run(this.workload.write).then(
        () => Object.assign(write, { outcome: 'resolved', records: new Map(this.app.disk.records) }),
        (error) => Object.assign(write, { outcome: 'rejected', error }),
      );
    });
  }

  async finishSaving() {
    while (this.app.disk.answer()) await endOfTask();
  }

  /** A compaction that follows the write is left under way. */
  async finishOneWrite() {
    this.app.disk.answer();
    await endOfTask();
  }

  isOnDisk(record: string, records = this.app.disk.records) {
    return JSON.stringify(valueOnDisk(records, record) ?? '', (key, value) =>
      /ballast|spare/.test(key) ? 0 : value,
    ).includes('"second"');
  }

  /** What has not been read is lost, in both directions. */
  async killHub() {
    this.deaths++;
    for (const { toHub, fromHub } of this.contexts) toHub.queue.length = fromHub.queue.length = 0;
    this.app.killHub();
    await endOfTask();
  }

  async kill(context) {
    this.kills++;
    context.toHub.queue.length = 0;
    context.kill();
    await endOfTask();
  }

  async openNewcomer() {
    this.newcomer?.kill();
    this.newcomer = this.app.context();
    this.snapshots.set(this.newcomer, []);
    await this.complete(this.newcomer, () => this.newcomer.connect().then(this.workload.arrive).then(synced));
  }

  /** It catches up, and does its work once more. Having been late, it may be told of a loss, which is not judged. */
  runNewcomer() {
    const work = () => synced().then(this.workload.arrive).catch(unlessWritesLost).then(synced);
    return this.complete(this.newcomer, work);
  }

  /** Lets the context and the disk run until `work` has ended, while the other contexts stand still. */
  async complete(context, work) {
    let isDone = false;
    context.thread.thaw();
    const result = context.run(work).finally(() => {
      isDone = true;
    });
    result.catch(() => {});
    await this.#runUntil(context, () => isDone, true);
    return result;
  }

  /** The contexts catch up one by one, until none has had to join again. */
  async settle() {
    const countSnapshots = () => [...this.snapshots.values()].flat().length;
    for (let round = 0, before = -1; before < countSnapshots() || round < 2; round++) {
      if (round > this.contexts.length + 1) throw new Restless('the contexts keep sending each other away');
      before = countSnapshots();
      for (const context of this.contexts) await this.complete(context, synced);
    }
    await this.complete(this.author.thread.isDead ? this.witness : this.author, () => this.#writeEnded());
    await this.finishSaving();
  }

  async #writeEnded() {
    while (this.write?.outcome === 'pending' && !this.author.thread.isDead) await synced();
  }

  async #step(context, work) {
    context.thread.thaw();
    await work();
    await endOfTask();
    context.thread.freeze();
  }

  #runUntil(context, isDone, withDisk = false) {
    return this.#step(context, async () => {
      await endOfTask();
      for (let events = 0; !isDone(); events++) {
        if (events > MAX_MESSAGES) throw new Restless(`${this.snapshots.get(context).length} snapshots to one context`);
        const hasHappened =
          (withDisk && this.app.disk.answer()) ||
          (await this.#receive(context)) ||
          context.toHub.deliver() ||
          this.app.clock.fireNext();
        if (!hasHappened) throw new Restless('a context waits, and nothing is left to happen');
        await endOfTask();
      }
    });
  }

  async #receive(context) {
    const [message] = context.fromHub.queue;
    const { outbox } = context.context.replica;
    if (!context.receive()) return false;
    await endOfTask();
    if (isSnapshot(message)) this.snapshots.get(context).push(message);
    const joins = (this.unconfirmedJoins.get(context) ?? 0) + Number(isSnapshot(message));
    this.unconfirmedJoins.set(context, outbox.batches.length ? joins : 0);
    return true;
  }
}

const unlessWritesLost = (error) => (error.code === WRITES_LOST ? undefined : Promise.reject(error));
const isSnapshot = (message) => message?.[0] === Message.Snapshot;
