import type { Cancel, Random } from '../core/base/platform.ts';
import { History } from '../core/features/lost-updates/history.ts';
import { keysHeldBy } from '../core/graph/key-operations.ts';
import { SimulatedApp } from './browser/app.ts';
import { SimulatedClock } from './browser/clock.ts';
import type { SimulatedContext } from './browser/context.ts';
import { type Lane, Thread } from './browser/thread.ts';
import type { Disturbance, Schedule } from './schedule.ts';
import { Scheduler } from './scheduler.ts';
import type { Timeline } from './timeline.ts';
import type { Faults } from './types.ts';
import { OriginLocks } from './web-locks/origin-locks.ts';

const DISK_LANE = 'an answer from the disk';

/** One run's simulated browser, under its schedule and its faults. */
export class World {
  /** The default profile. It also lists the contexts of all profiles. */
  readonly app: SimulatedApp;
  /** Runs the scenario itself, and outlives every fault. */
  readonly outside: Thread;
  readonly timeline: Timeline | undefined;
  /** What the scenario's code knows as `navigator.locks`. */
  readonly locks: OriginLocks;
  readonly #scheduler: Scheduler;
  readonly #faults: Faults;
  readonly #profiles = new Map<string, SimulatedApp>();
  /** With the way to call off the end of the pause. */
  readonly #paused = new Map<Thread, Cancel>();
  /** The threads that the scenario has paused. Only the scenario lets them run again. */
  readonly #held = new Set<Thread>();

  constructor(schedule: Schedule, faults: Faults, timeline: Timeline | undefined) {
    const clock = new SimulatedClock();
    this.#scheduler = new Scheduler(clock, schedule, (...event) => this.#disturb(...event));
    this.#faults = faults;
    this.timeline = timeline;
    this.app = this.#addProfile('', { clock });
    this.outside = new Thread('the scenario', this.app);
    this.locks = new OriginLocks(this.outside, timeline);
  }

  profile(name = ''): SimulatedApp {
    return this.#profiles.get(name) ?? this.#addProfile(name, this.app);
  }

  /** The contexts that take part in the app. */
  get members(): SimulatedContext[] {
    return this.app.contexts.filter(({ thread, context }) => !thread.isDead && context.connection?.wantsHub);
  }

  /** The members that the scenario has not paused. */
  get activeMembers(): SimulatedContext[] {
    return this.members.filter(({ thread }) => !this.#held.has(thread));
  }

  /** The names of the living contexts that the scenario has paused. */
  get heldNames(): string[] {
    return [...this.#held].filter(({ isDead }) => !isDead).map(({ name }) => name);
  }

  get hasWritesUnderWay(): boolean {
    return this.members.some(({ context }) => context.connection?.barriers.hasWritesUnderWay);
  }

  /** Nothing is under way, and the hub has released the subscriptions of the dead. */
  get isSettled(): boolean {
    if (this.#scheduler.underWay || this.#paused.size) return false;
    const dead = this.app.contexts.filter(({ thread }) => thread.isDead).map(({ context }) => context.replica.id);
    return this.activeMembers.every(
      ({ isConnected, context: { connection, replica } }) =>
        isConnected &&
        !connection?.barriers.hasWritesUnderWay &&
        !dead.some((id) => keysHeldBy(replica.graph, id).length),
    );
  }

  crashHub(): void {
    this.timeline?.event('the hub', 'dies');
    // As if it had died between two messages, so that a change can reach the others and not be confirmed to its author.
    for (const { worker } of this.#profiles.values()) worker.thread.unsend?.();
    this.killHubs();
    if (!this.#faults.outages) for (const thread of this.#paused.keys()) this.#thaw(thread);
  }

  killHubs(): void {
    for (const profile of this.#profiles.values()) profile.killHub();
  }

  hold(thread: Thread): void {
    if (thread.isDead || this.#held.has(thread)) return;
    this.timeline?.event(thread.name, 'is paused');
    this.#endPause(thread);
    this.#held.add(thread);
    thread.freeze();
  }

  release(thread: Thread): void {
    if (!this.#held.delete(thread) || thread.isDead) return;
    this.timeline?.event(thread.name, 'is resumed');
    this.#thaw(thread);
  }

  #addProfile(name: string, { clock, random }: { clock: SimulatedClock; random?: Random }): SimulatedApp {
    const { timeline } = this;
    const history: History | undefined =
      timeline && new History((change) => timeline.ordered(history as History, change, this.#nameOf));
    const profile = new SimulatedApp({ clock, random, courier: this.#scheduler, orderListener: history });
    profile.disk.onRequest = (write) =>
      this.outside.post({ kind: write?.isDurable ? 'write' : 'read', name: DISK_LANE }, () => {
        // The disk would show that the hub had outlived its last message.
        if (profile.disk.answer()) profile.worker.thread.unsend = undefined;
      });
    this.#profiles.set(name, profile);
    return profile;
  }

  #disturb(disturbance: Disturbance, lane: Lane, thread: Thread): void {
    const disk = [...this.#profiles.values()].find((profile) => profile.disk.isBusy)?.disk;
    // A context that misses a change of hub may lose writes, and with one failure after another some context will.
    const isTooMuch = (): boolean => !this.#faults.outages && this.members.some(({ isConnected }) => !isConnected);
    if (disturbance.kind === 'delay') {
      this.timeline?.delay(`${lane.name} is held up for ${disturbance.ms} ms`);
    } else if (disturbance.kind === 'pause') {
      if (thread !== this.outside && thread.isRunning && !isTooMuch()) this.#pause(thread, disturbance.ms);
    } else if (disturbance.kind === 'hub death') {
      if (!isTooMuch()) this.crashHub();
    } else if (disk) {
      this.timeline?.event('the disk', lane.kind === 'write' ? 'fails to write' : 'fails to open');
      disk.nextFailure = new Error('a simulated disk error');
    }
  }

  #pause(thread: Thread, ms: number): void {
    this.timeline?.event(thread.name, `stands still for ${ms} ms`);
    thread.freeze();
    this.#paused.set(
      thread,
      this.app.clock.after(ms, () => this.#thaw(thread)),
    );
  }

  #endPause(thread: Thread): void {
    this.#paused.get(thread)?.();
    this.#paused.delete(thread);
  }

  /** What the thread has missed happens one event at a time, so it can be paused again half-way. */
  #thaw(thread: Thread): void {
    this.#endPause(thread);
    const mayRun = (): boolean => !this.#held.has(thread) && !this.#paused.has(thread);
    const catchUp = (): void => this.#scheduler.after(0, () => mayRun() && thread.catchUp() && catchUp());
    catchUp();
  }

  readonly #nameOf = (id: string): string =>
    this.app.contexts.find(({ context }) => context.replica.id === id)?.thread.name ?? 'a page that has left';
}
