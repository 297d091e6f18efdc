import { createReactiveSystem, type Link, type ReactiveNode } from 'alien-signals/system';
import { isTentative } from './tentative.ts';

// alien-signals declares its flags as a const enum, which cannot be imported file by file.
const IDLE = 0;
const MUTABLE = 1;
const WATCHING = 2;
const RUNNING = 4;
const DIRTY = 16;
const PENDING = 32;

const { link, unlink, propagate, checkDirty, shallowPropagate } = createReactiveSystem({
  update: (derived) => (derived as Derived).recompute() ?? true,
  notify(observer) {
    observer.flags &= ~WATCHING;
    (observer as Observer).onStale();
  },
  unwatched: (signal) => (signal as Signal).onUnwatched?.(),
});

// This state lasts only for the running call stack, so contexts that share a thread can safely share it.
let active: Observer | undefined;
let runNumber = 0;
const preparations: (() => void)[] = [];
/** Observers that a getter stops while `checkDirty` walks the graph. Unlinking them at once would break the walk. */
let stoppedDuringCheck: Observer[] | undefined;
/** Grows whenever an observer starts to listen. Until it does, repeating a notice would reach nobody. */
export let listenCount = 0;

/** A source of change that observers can subscribe to. Its owner holds the value, and calls `track` and `changed`. */
export class Signal {
  subs: Link | undefined;
  subsTail: Link | undefined;
  flags: number = MUTABLE;
  readonly onUnwatched: (() => void) | undefined;

  constructor(onUnwatched?: () => void) {
    this.onUnwatched = onUnwatched;
  }

  track(): void {
    if (active) link(this, active, runNumber);
  }

  changed(): void {
    if (!this.subs) return;
    propagate(this.subs, false);
    shallowPropagate(this.subs);
  }
}

/** Signals by name, each of which exists only while something observes it. */
export class SignalMap {
  readonly #signals = new Map<unknown, Signal>();
  readonly #isHeard: (() => boolean) | undefined;

  /** `isHeard` is asked at each read. If it returns false, the reading observer is not subscribed. */
  constructor(isHeard?: () => boolean) {
    this.#isHeard = isHeard;
  }

  get size(): number {
    return this.#signals.size;
  }

  has(name: unknown): boolean {
    return this.#signals.has(name);
  }

  track(name: unknown): void {
    if (!active || this.#isHeard?.() === false) return;
    let signal = this.#signals.get(name);
    if (!signal) {
      signal = new Signal(() => this.#signals.delete(name));
      this.#signals.set(name, signal);
    }
    signal.track();
  }

  changed(name: unknown): void {
    if (this.#signals.size) this.#signals.get(name)?.changed();
  }

  changedWhere(matches: (name: unknown) => boolean): void {
    for (const [name, signal] of this.#signals) if (matches(name)) signal.changed();
  }
}

/**
 * What an observer hears of: every change that can be seen, or only those that a device reports to monitors and pages.
 */
export type SubscriberKind = 'everything' | 'traced';

/** Subscribes to the signals that are read inside `track`. Calls `onStale` once, when any of them may have changed. */
export class Observer {
  deps: Link | undefined;
  depsTail: Link | undefined;
  flags: number = WATCHING;
  /** Called in the middle of a write, so it may only schedule work. */
  readonly onStale: () => void;
  readonly subscriberKind: SubscriberKind;
  #isOverdue = false;
  #isStopped = false;

  constructor(onStale: () => void, subscriberKind: SubscriberKind = 'everything') {
    this.onStale = onStale;
    this.subscriberKind = subscriberKind;
  }

  get stopped(): boolean {
    return this.#isStopped;
  }

  get isRunning(): boolean {
    return (this.flags & RUNNING) !== 0;
  }

  track<T>(read: () => T): T {
    if (preparations.length) finishPreparations();
    const outer = active;
    active = this;
    runNumber++;
    this.depsTail = undefined;
    this.#isOverdue = this.#isStopped = false;
    this.#listen(RUNNING);
    try {
      return read();
    } finally {
      active = outer;
      if (this.stopped) this.depsTail = undefined;
      else this.#listen();
      this.#dropUnread();
    }
  }

  /**
   * Whether a source has really changed, since a derived one may recompute to the same value. If not, listens again.
   */
  isStale(): boolean {
    if (this.stopped) return false;
    // Remember a true answer: for a derived value's only observer, a second `checkDirty` would return false.
    this.#isOverdue ||= (this.flags & DIRTY) !== 0 || ((this.flags & PENDING) !== 0 && this.#checkSources());
    if (this.stopped) return false;
    if (!this.#isOverdue && !this.isRunning) this.#listen();
    return this.#isOverdue;
  }

  /** Lets `onStale` be called for the next change, although the last has not been dealt with yet. */
  listenAgain(): void {
    this.isStale();
    if (!this.stopped) this.#listen();
  }

  /** Marks this observer as stale without calling `onStale`. */
  expire(): void {
    this.#isOverdue = true;
  }

  stop(): void {
    this.#isStopped = true;
    this.flags = IDLE;
    if (stoppedDuringCheck) stoppedDuringCheck.push(this);
    else {
      this.depsTail = undefined;
      this.#dropUnread();
    }
  }

  /** Brings the derived values that it read up to date, and returns whether any has changed. */
  #checkSources(): boolean {
    if (stoppedDuringCheck) return checkDirty(this.deps as Link, this);
    const stopped: Observer[] = [];
    stoppedDuringCheck = stopped;
    try {
      return checkDirty(this.deps as Link, this);
    } finally {
      stoppedDuringCheck = undefined;
      for (const observer of stopped) if (observer.stopped) observer.stop();
    }
  }

  #listen(extra = 0): void {
    listenCount++;
    this.flags = (this.flags & MUTABLE) | WATCHING | extra;
  }

  #dropUnread(): void {
    let unread = this.depsTail ? this.depsTail.nextDep : this.deps;
    while (unread) unread = unlink(unread, this);
  }
}

/** An observer that passes on every change, and not only the first after each `track`. */
export class Relay extends Observer {
  constructor(onChange: () => void) {
    super(() => {
      this.flags = WATCHING;
      onChange();
    });
  }
}

/** Both an observer and a signal. Its own observers are stale only if its value turns out to have changed. */
export class Derived extends Observer {
  subs: Link | undefined;
  subsTail: Link | undefined;
  override flags: number = MUTABLE | WATCHING | DIRTY;
  /** Calls `track`, and returns whether the value has changed; undefined once nothing holds the value. */
  readonly recompute: () => boolean | undefined;

  constructor(onStale: () => void, recompute: () => boolean | undefined) {
    super(onStale);
    this.recompute = recompute;
  }

  /** Recomputes the value if it is stale. The owner can pass `recompute` directly, which saves following a WeakRef. */
  refresh(recompute = this.recompute): void {
    // A value that is being computed looks up to date, which would hide a cycle. Force a recompute, to detect it.
    if (active instanceof Derived && this.flags & PENDING && this.#dependsOnRunning()) this.expire();
    if (this.isStale() && recompute() && this.subs) shallowPropagate(this.subs);
  }

  trackValue(): void {
    if (active) link(this, active, runNumber);
  }

  #dependsOnRunning(): boolean {
    const reached = new Set<ReactiveNode>([this]);
    for (const { deps } of reached) {
      for (let each = deps; each; each = each.nextDep) {
        if (each.dep.flags & RUNNING) return true;
        if (each.dep.flags & PENDING) reached.add(each.dep);
      }
    }
    return false;
  }
}

/** Whether reads are being recorded, by an observer or by an open write scope. */
export function isTracking(): boolean {
  return active !== undefined || isTentative();
}

/** The kind of the observer that is reading now, or undefined if none is. */
export function currentSubscriberKind(): SubscriberKind | undefined {
  return active?.subscriberKind;
}

/** Whether a store's `get` subscribes the running observer. As on a device, it does not for a page or a monitor. */
export function subscribesToStores(): boolean {
  return active?.subscriberKind === 'everything';
}

export function untracked<T>(work: () => T): T {
  const outer = active;
  active = undefined;
  try {
    return work();
  } finally {
    active = outer;
  }
}

/** Queues `prepare` to run before any observer next reads, and in a microtask at the latest. */
export function beforeNextRead(prepare: () => void): void {
  if (preparations.push(prepare) === 1) Promise.resolve().then(finishPreparations);
}

function finishPreparations(): void {
  for (const prepare of preparations.splice(0)) prepare();
}
