/**
 * One play of an erasure or a migration, on the real hub and pages. The operator does it, while an old tab has the data
 * from before. As in ../trial.ts, every page stands still until a move lets it take a step.
 */

import { AppStorage, PersistentStorage, saved, synced } from 'arkstage';
import { RunningApp } from '../../../src/core/app/running-app.ts';
import { SimulatedPage } from '../../../src/testing/browser/page.ts';
import { endOfTask } from '../../support/contexts.ts';
import { SteeredApp } from '../../support/steered-app.ts';
import { Restless } from '../trial.ts';

const MAX_EVENTS = 400;

export const openList = () => PersistentStorage.persistProp('list', []) ?? AppStorage.get('list');

export interface Maintenance {
  /** The options of every start but the old tab's. */
  options: object;
  /** What the operator does. */
  operate(trial: MaintenanceTrial, page): Promise<unknown>;
  /** Gives what is wrong, once every page has caught up. */
  check(trial: MaintenanceTrial): Promise<Record<string, boolean>>;
  /** Whether the disk holds the data from before or from after, and no mixture. */
  isWhole(rows: Map<string, unknown>): boolean;
}

/** How a promise has ended so far. */
function outcomeOf(promise: Promise<unknown>) {
  const outcome = { is: 'pending', code: undefined };
  promise.then(
    () => Object.assign(outcome, { is: 'resolved' }),
    ({ code }) => Object.assign(outcome, { is: 'rejected', code }),
  );
  return outcome;
}

export class MaintenanceTrial {
  readonly maintenance: Maintenance;
  readonly app = new SteeredApp();
  readonly old = this.app.context();
  readonly operator = this.app.context();
  /** The latest. It closes when the next one opens. */
  newcomer;
  deaths = 0;
  kills = 0;
  operation: ReturnType<typeof outcomeOf> | undefined;
  /** Of the old tab's late write. */
  write: ReturnType<typeof outcomeOf> | undefined;
  /** Whether a newcomer has saved an item after the operation had resolved. */
  hasNewItem = false;
  wasDiskMixed = false;
  /** The App of each page that has started. */
  readonly apps = new Map();

  static async start(maintenance: Maintenance) {
    const trial = new MaintenanceTrial(maintenance);
    await trial.old.complete(async () => {
      await trial.startApp(trial.old, {});
      openList().push('first');
      AppStorage.setAndLink('unsaved', 'old');
      await saved();
    });
    for (const page of [trial.old, trial.operator]) page.thread.freeze();
    return trial;
  }

  private constructor(maintenance: Maintenance) {
    this.maintenance = maintenance;
  }

  async startApp(page, options = this.maintenance.options) {
    const manifest = { bundleName: 'trial', abilities: {}, ...options };
    this.apps.set(page, await new RunningApp(manifest, page.context, new SimulatedPage(page, 'trial')).started);
  }

  /** Whether it has a port to the hub that is alive. */
  hasPort({ toHub, fromHub }) {
    return toHub.receiver === this.app.worker.thread && toHub.listeners.size > 0 && fromHub.listeners.size > 0;
  }

  /** Whether it would look for a hub, if it had none. */
  isActive(page) {
    const isBusy = page === this.operator && this.operation?.is === 'pending';
    return !page.thread.isDead && (isBusy || (page.context.connection?.wantsHub ?? false));
  }

  operate() {
    return this.#step(this.operator, () => {
      this.operation = outcomeOf(this.operator.run(() => this.maintenance.operate(this, this.operator)));
    });
  }

  writeLate() {
    return this.#step(this.old, () => {
      this.write = outcomeOf(this.old.run(async () => openList().push('late') && saved()));
    });
  }

  /** Lets time pass until the page has something to send to the hub that is alive, or has ended. */
  call(page) {
    const isOver = () => !this.isActive(page) || (this.hasPort(page) && page.toHub.queue.length > 0);
    return this.#runUntil(page, isOver, () => page.receive() || this.app.clock.fireNext());
  }

  async send(page) {
    while (page.toHub.deliver()) await endOfTask();
  }

  read(page) {
    return this.#step(page, async () => {
      while (page.receive()) await endOfTask();
    });
  }

  async finishOneWrite() {
    this.#answerDisk();
    await endOfTask();
  }

  /** Long enough for the hub to stop waiting for any page. */
  async passTime() {
    for (let passed = 0; passed < 2500; passed += 500) {
      this.app.clock.advance(500);
      await endOfTask();
    }
  }

  async killHub() {
    this.deaths++;
    for (const { toHub, fromHub } of this.app.contexts) toHub.queue.length = fromHub.queue.length = 0;
    this.app.killHub();
    await endOfTask();
  }

  async kill(page) {
    this.kills++;
    page.toHub.queue.length = 0;
    page.kill();
    await endOfTask();
  }

  /** Resolves with the list that it finds, and whether it finds the old tab's unsaved key. */
  openNewcomer() {
    const addsItem = this.operation?.is === 'resolved' && !this.hasNewItem;
    this.newcomer?.kill();
    this.newcomer = this.app.context();
    return this.complete(this.newcomer, async () => {
      await this.startApp(this.newcomer);
      if (addsItem) openList().push('NEW');
      await saved();
      this.hasNewItem ||= addsItem;
      return [[...openList()], AppStorage.has('unsaved')];
    });
  }

  /** Every page catches up in turn. Announcements are left undelivered, so that the stamps alone have to do. */
  async settle() {
    if (this.isActive(this.operator)) {
      await this.#runUntil(this.operator, () => this.operation?.is !== 'pending');
    }
    for (const page of [this.old, this.operator, this.newcomer, this.old]) {
      if (page && this.isActive(page)) await this.complete(page, () => synced().catch(() => {}));
    }
  }

  /** Lets the page, the hub and the disk run until `work` has ended, while the other pages stand still. */
  async complete(page, work) {
    page.thread.thaw();
    const result = page.run(work);
    const outcome = outcomeOf(result);
    await this.#runUntil(page, () => outcome.is !== 'pending');
    return result;
  }

  #answerDisk() {
    const hasAnswered = this.app.disk.answer();
    this.wasDiskMixed ||= !this.maintenance.isWhole(this.app.disk.records);
    return hasAnswered;
  }

  async #step(page, work) {
    page.thread.thaw();
    await work();
    await endOfTask();
    page.thread.freeze();
  }

  #runUntil(
    page,
    isDone,
    next = () => this.#answerDisk() || page.receive() || page.toHub.deliver() || this.app.clock.fireNext(),
  ) {
    return this.#step(page, async () => {
      await endOfTask();
      for (let events = 0; !isDone(); events++) {
        if (events > MAX_EVENTS || !next()) throw new Restless('a page never comes to rest');
        await endOfTask();
      }
    });
  }
}
