import { checkFunction, checkString } from '../errors.ts';
import type { Reporter } from '../reporter.ts';
import { keepInContext } from '../values/context-bound.ts';

type Listener = (...args: never[]) => unknown;

/** Named events. Within a context they are delivered at once, in the order of subscription, and by reference. */
export interface EventHub {
  /** A function that already listens to the event is not added again. */
  on(event: string, listener: Listener): void;
  /** Without a listener, removes all of the event's. */
  off(event: string, listener?: Listener): void;
  emit(event: string, ...args: unknown[]): void;
}

export class Emitter implements EventHub {
  readonly #listeners = new Map<string, Set<Listener>>();
  readonly #reporter: Reporter;
  readonly #relay: ((event: string, args: unknown[]) => void) | undefined;

  /** `relay` passes each emitted event on to other contexts. */
  constructor(reporter: Reporter, relay?: (event: string, args: unknown[]) => void) {
    this.#reporter = reporter;
    this.#relay = relay;
    keepInContext(this);
  }

  on(event: string, listener: Listener): void {
    checkString(event, 'An event name');
    checkFunction(listener, 'A listener');
    this.#listeners.set(event, (this.#listeners.get(event) ?? new Set<Listener>()).add(listener));
  }

  off(event: string, listener?: Listener): void {
    checkString(event, 'An event name');
    if (listener) this.#listeners.get(event)?.delete(listener);
    else this.#listeners.delete(event);
  }

  emit(event: string, ...args: unknown[]): void {
    checkString(event, 'An event name');
    this.#relay?.(event, args);
    this.deliver(event, args);
  }

  deliver(event: string, args: unknown[]): void {
    for (const listener of [...(this.#listeners.get(event) ?? [])]) {
      this.#reporter.guard(`A listener of ${JSON.stringify(event)}`, () => listener(...(args as never[])));
    }
  }
}
