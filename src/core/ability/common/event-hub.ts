import { BusinessError, checkFunction, checkString, ErrorCode, messageOf } from '../../base/errors.ts';
import type { Reporter } from '../../base/reporter.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';

type Callback = (...args: never[]) => unknown;
// biome-ignore lint/complexity/noBannedTypes: ArkUI declares a listener as a Function, so code for a device passes one.
type Listener = Callback | Function;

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
    keepAsIs('EventHub', this);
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
    try {
      this.#relay?.(event, args);
    } catch (cause) {
      // On a device any argument will do, so code that was written for one does not expect `emit` to throw.
      const code = cause instanceof BusinessError ? cause.code : ErrorCode.UnsupportedValue;
      const message = `${messageOf(cause)} Only this context's listeners get the event.`;
      this.#reporter.report(new BusinessError(code, message, { cause }));
    }
    this.deliver(event, args);
  }

  deliver(event: string, args: unknown[]): void {
    for (const listener of [...(this.#listeners.get(event) ?? [])]) {
      this.#reporter.guard(`A listener of ${JSON.stringify(event)}`, () =>
        (listener as Callback)(...(args as never[])),
      );
    }
  }
}
