import { createReactiveSystem, type Link, type ReactiveNode } from 'alien-signals/system';

// alien-signals declares its flags as a const enum, which cannot be imported file by file.
const IDLE = 0;
const MUTABLE = 1;
const WATCHING = 2;
const RUNNING = 4;

const { link, unlink, propagate } = createReactiveSystem({
  update: () => true,
  notify: (observer) => (observer as Observer).onStale(),
  unwatched: (signal) => (signal as Signal).onUnwatched?.(),
});

// These describe the running call stack only, so contexts that share a thread can share them.
let active: Observer | undefined;
let runNumber = 0;
const immediate: (() => void)[] = [];
let reacted = 0;

/** Something that can change. It holds no value: its owner does. */
export class Signal implements ReactiveNode {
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
    if (this.subs) propagate(this.subs, false);
  }
}

/** Signals by name, each of which exists only while something observes it. */
export class SignalMap {
  readonly #signals = new Map<unknown, Signal>();

  get size(): number {
    return this.#signals.size;
  }

  track(name: unknown): void {
    if (!active) return;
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

/** Hears once, through `onStale`, that a signal which its last `track` read has changed. */
export class Observer implements ReactiveNode {
  deps: Link | undefined;
  depsTail: Link | undefined;
  flags: number = WATCHING;
  /** Called in the middle of a write, so it may only schedule work. */
  readonly onStale: () => void;

  constructor(onStale: () => void) {
    this.onStale = onStale;
  }

  get stopped(): boolean {
    return this.flags === IDLE;
  }

  track<T>(read: () => T): T {
    const outer = active;
    active = this;
    runNumber++;
    this.depsTail = undefined;
    this.flags = WATCHING | RUNNING;
    try {
      return read();
    } finally {
      active = outer;
      if (this.stopped) this.depsTail = undefined;
      else this.flags = WATCHING;
      this.#dropUnread();
    }
  }

  stop(): void {
    this.flags = IDLE;
    this.depsTail = undefined;
    this.#dropUnread();
  }

  #dropUnread(): void {
    let unread = this.depsTail ? this.depsTail.nextDep : this.deps;
    while (unread) unread = unlink(unread, this);
  }
}

export function isTracking(): boolean {
  return active !== undefined;
}

/** Queues `reaction` to run before the write in progress returns. */
export function beforeWriteReturns(reaction: () => void): void {
  immediate.push(reaction);
}

/** Ends a write: the state is whole again, so the synchronous reactions may look at it. */
export function finishWrite(): void {
  if (!immediate.length) return;
  const outer = active;
  active = undefined;
  try {
    // A reaction may write, and so come back here; they share the one position in the queue.
    while (reacted < immediate.length) immediate[reacted++]();
    immediate.length = reacted = 0;
  } finally {
    active = outer;
  }
}
