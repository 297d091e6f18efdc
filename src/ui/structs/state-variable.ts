import { BusinessError, ErrorCode } from '../../core/base/errors.ts';
import { isObject } from '../../core/base/identity.ts';
import { isV2Instance } from '../../core/observe/classes/traced-classes.ts';
import { hasTrackFields } from '../../core/observe/classes/v1-classes.ts';
import { Tracing } from '../../core/observe/observable.ts';
import { isV1Proxy, observableOf, rawOf } from '../../core/observe/registry.ts';
import { V1_NOTICE } from '../../core/observe/signal-names.ts';
import { currentSubscriberKind, Observer, Signal } from '../../core/signals/signal.ts';
import { beforeWriteReturns } from '../../core/signals/write-end.ts';
import { logOnce } from './log-once.ts';

/** Where a V1 variable's value lives: a cell of its own, that of another variable, or a key of a store. */
export interface Source {
  get(): unknown;
  set(value: unknown): void;
}

/** Calls back before a write returns, each time that a device would notify a V1 subscriber of what `read` gives. */
export class Subscriber {
  value: unknown;
  readonly #read: () => unknown;
  readonly #observer: Observer;

  constructor(read: () => unknown, onNotice: (before: unknown, isFromBuild: boolean) => void) {
    this.#read = read;
    this.#observer = new Observer(() => {
      const isFromBuild = currentSubscriberKind() === 'traced';
      beforeWriteReturns(() => {
        if (this.#observer.stopped) return;
        const before = this.value;
        this.readAgain();
        onNotice(before, isFromBuild);
      });
    });
    this.readAgain();
  }

  readAgain(): void {
    this.#observer.track(() => {
      this.value = this.#read();
      observableOf(this.value)?.track(V1_NOTICE);
    });
  }

  stop(): void {
    this.#observer.stop();
  }
}

/** A V1 variable of one component. Whoever reads it hears of assignments and of changes to its value's first level. */
export class StateVariable {
  readonly source: Source;
  /** Its `@Watch`. */
  onChange: (() => void) | undefined;
  readonly #label: string;
  readonly #signal = new Signal();
  readonly #subscriber: Subscriber;
  #isReleased = false;

  constructor(label: string, source: Source) {
    this.#label = label;
    this.source = source;
    this.#subscriber = new Subscriber(
      () => source.get(),
      (before, isFromBuild) => this.#notify(before, isFromBuild),
    );
  }

  /** A timer may outlive its component, so a variable that has been released keeps its last value. */
  get(): unknown {
    this.#signal.track();
    return this.#isReleased ? this.#subscriber.value : this.source.get();
  }

  set(value: unknown): void {
    checkV1Value(this.#label, value);
    if (this.#isReleased) this.#subscriber.value = value;
    else this.source.set(value);
  }

  release(): void {
    this.#isReleased = true;
    this.#subscriber.stop();
  }

  #notify(before: unknown, isFromBuild: boolean): void {
    if (isFromBuild) logOnce(`${this.#label} has changed during build(). Change it in a handler.`);
    const now = this.#subscriber.value;
    // The readers of an object with @Track fields follow those fields by themselves.
    if (now !== before || !isObject(now) || !hasTrackFields(rawOf(now))) this.#signal.changed();
    this.onChange?.();
  }
}

export function checkV1Value<T>(label: string, value: T): T {
  const refusal = refusalOf(value);
  if (refusal) throw new BusinessError(ErrorCode.UnsupportedValue, `${label} cannot hold ${refusal}`);
  return value;
}

function refusalOf(value: unknown): string | undefined {
  if (typeof value === 'function') return 'a function. Use a field with no decorator.';
  if (!isObject(value) || observableOf(value)?.isV1) return undefined;
  const isV2Proxy = observableOf(value)?.tracing === Tracing.Deep && value !== rawOf(value) && !isV1Proxy(value);
  if (!isV2Proxy && !isV2Instance(value)) return undefined;
  return 'an object that V2 observes. Use a field with no decorator, which still follows it, or a @ComponentV2.';
}
