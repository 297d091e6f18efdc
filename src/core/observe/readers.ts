import { isObject } from '../base/identity.ts';
import { currentSubscriberKind, SignalMap } from '../signals/signal.ts';
import { ANYTHING, KEYS, V1_NOTICE } from './signal-names.ts';

const standIns = new WeakMap<object, symbol>();

/** Names an object key's signal with a symbol, so that observing `set.has(object)` does not keep the object alive. */
function weakName(signal: unknown): unknown {
  if (!isObject(signal)) return signal;
  if (!standIns.has(signal)) standIns.set(signal, Symbol());
  return standIns.get(signal);
}

/**
 * The observers of one object, by the signals that they have read. Monitors and pages are kept apart from the rest,
 * since they must hear only what a device reports to them: the changes for which `isTraced` is true.
 */
export class Readers {
  readonly #ofEverything = new SignalMap();
  #ofTraced: SignalMap | undefined;
  /** Lets a write skip the lookup of ANYTHING if no observer has ever read that signal. */
  #wasReadWhole = false;

  get isEmpty(): boolean {
    return !this.#ofEverything.size && !this.#ofTraced?.size;
  }

  get hasMonitors(): boolean {
    return this.#ofTraced !== undefined;
  }

  get hasV1Subscriber(): boolean {
    return this.#ofEverything.has(V1_NOTICE);
  }

  track(signal: unknown): void {
    if (signal === ANYTHING) this.#wasReadWhole = true;
    if (currentSubscriberKind() === 'everything') {
      this.#ofEverything.track(weakName(signal));
    } else {
      this.#ofTraced ??= new SignalMap();
      this.#ofTraced.track(weakName(signal));
    }
  }

  changed(signal: unknown, isTraced: boolean): void {
    if (signal === ANYTHING && !this.#wasReadWhole) return;
    const name = weakName(signal);
    this.#ofEverything.changed(name);
    if (isTraced) this.#ofTraced?.changed(name);
  }

  /** Notifies monitors and pages alone. A device reports some calls to them even if nothing changed. */
  tracedChanged(signal: unknown, isTraced: boolean): void {
    if (isTraced) this.#ofTraced?.changed(signal);
  }

  changedWhere(matches: (signal: unknown) => boolean, isTraced: boolean): void {
    this.#ofEverything.changedWhere(matches);
    if (isTraced) this.#ofTraced?.changedWhere(matches);
  }

  /** The items from `start` to `end` have changed, where `differs` says so. */
  itemsChanged(
    start: number,
    end: number,
    differs: (index: number) => boolean,
    isResized: boolean,
    isTraced: boolean,
  ): void {
    // Loops over the indexes or the signals, whichever are fewer, so that `shift` on a long array stays cheap.
    if (this.#ofEverything.size + (this.#ofTraced?.size ?? 0) < end - start) {
      const isChanged = (index: number): boolean => index >= start && index < end && differs(index);
      this.changedWhere((name) => typeof name === 'string' && isChanged(Number(name)), isTraced);
    } else {
      for (let index = start; index < end; index++) if (differs(index)) this.changed(String(index), isTraced);
    }
    if (isResized) {
      this.changed('length', isTraced);
      this.changed(KEYS, isTraced);
    }
    this.changed(ANYTHING, isTraced);
    this.changed(V1_NOTICE, false);
  }
}
