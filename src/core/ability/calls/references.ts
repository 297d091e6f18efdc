/** Callbacks, AbortSignals and async iterators stay with their sender. The other side gets proxies that call back. */

import { tagOf } from '../../base/bytes.ts';
import { ignore } from '../../base/waiting.ts';
import { withTag } from '../../observe/keep-as-is.ts';
import { callbacks } from './marks.ts';
import { isReference } from './pack.ts';

type Callback = (...args: unknown[]) => unknown;
type Verb = 'call' | 'next' | 'return' | 'throw' | 'abort' | 'release' | 'releaseSignal';
/** Has the other side's `serve` called, in order with all other calls, and after this side's writes. */
type Send = (verb: Verb, id: number, ...args: unknown[]) => Promise<unknown>;
/** The id is the sender's. A signal that has been aborted already comes with the reason. */
type Reference = [kind: 'callback' | 'iterator' | 'signal', id: number, ...reason: [] | [unknown]];

interface Lent {
  target: Callback | AsyncIterator<unknown>;
  /** How often it has been sent and not released. It may be on its way again while a release is coming back. */
  count: number;
}

interface Borrowed {
  proxy: WeakRef<object>;
  count: number;
}

/** One side's references on one channel. Each ends when its user is garbage collected, or else with the channel. */
export class References {
  readonly #send: Send;
  readonly #ids = new WeakMap<object, number>();
  readonly #lent = new Map<number, Lent>();
  readonly #borrowed = new Map<number, Borrowed>();
  /** These control the proxies of the other side's signals. Each is kept until that side aborts or drops its signal. */
  readonly #controllers = new Map<number, AbortController>();
  readonly #collected = new FinalizationRegistry<() => void>((release) => release());
  readonly #listening = new AbortController();
  #lastId = 0;

  constructor(send: Send) {
    this.#send = send;
  }

  /** Replaces each `[object]` with a reference to that object. */
  lend(aside: object[]): void {
    for (const [index, each] of aside.entries())
      if (isReference(each)) aside[index] = this.#referenceTo(each[0] as object);
  }

  /** Replaces each reference with its proxy. */
  borrow(aside: object[]): void {
    for (const [index, each] of aside.entries()) {
      if (isReference(each)) aside[index] = this.#proxyFor(each as Reference);
    }
  }

  serve(verb: Verb, id: number, ...args: unknown[]): unknown {
    const lent = this.#lent.get(id);
    switch (verb) {
      case 'call':
        return Reflect.apply(lent?.target as Callback, undefined, args);
      case 'release':
        if (lent) lent.count -= args[0] as number;
        return lent?.count === 0 && this.#drop(id, lent);
      case 'abort':
        this.#controllers.get(id)?.abort(args[0]);
        return this.#controllers.delete(id);
      case 'releaseSignal':
        return this.#controllers.delete(id);
      default:
        return this.#advance(id, verb, args[0]);
    }
  }

  /** The other side has ended. Work that was being done for it is told to stop. */
  close(reason: Error): void {
    this.#listening.abort();
    for (const [id, lent] of this.#lent) this.#drop(id, lent);
    for (const controller of this.#controllers.values()) controller.abort(reason);
    this.#controllers.clear();
  }

  #referenceTo(object: object): Reference {
    const known = this.#ids.get(object);
    const id = known ?? ++this.#lastId;
    if (tagOf(object) === 'AbortSignal') return this.#referenceToSignal(object as AbortSignal, id, !known);
    const isCallback = typeof object === 'function';
    // An iterable starts afresh for each receiver. A function is the same each time, so that `off(listener)` works.
    if (isCallback) this.#ids.set(object, id);
    const target = isCallback ? (object as Callback) : (object as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    this.#lent.set(id, { target, count: (this.#lent.get(id)?.count ?? 0) + 1 });
    return [isCallback ? 'callback' : 'iterator', id];
  }

  #referenceToSignal(signal: AbortSignal, id: number, isNew: boolean): Reference {
    if (signal.aborted) return ['signal', id, portableReason(signal.reason)];
    if (isNew) {
      this.#ids.set(signal, id);
      // No closure here may refer to the signal, or it would never be collected.
      signal.addEventListener('abort', this.#passOnAbort.bind(this, id), { signal: this.#listening.signal });
      this.#collected.register(signal, this.#tell.bind(this, 'releaseSignal', id));
    }
    return ['signal', id];
  }

  async #passOnAbort(id: number, { target }: Event): Promise<void> {
    const { reason } = target as AbortSignal;
    await this.#call('abort', id, reason).catch(() => this.#tell('abort', id, portableReason(reason)));
  }

  #proxyFor([kind, id, ...reason]: Reference): object {
    if (kind === 'signal') {
      const controller = this.#controllers.get(id) ?? new AbortController();
      if (reason.length) controller.abort(reason[0]);
      else this.#controllers.set(id, controller);
      return controller.signal;
    }
    const known = this.#borrowed.get(id);
    const kept = known?.proxy.deref();
    if (known && kept) {
      known.count++;
      return kept;
    }
    const proxy = kind === 'callback' ? this.#callbackFor(id) : this.#iteratorFor(id);
    const borrowed = { proxy: new WeakRef(proxy), count: 1 };
    this.#borrowed.set(id, borrowed);
    this.#collected.register(proxy, this.#giveBack.bind(this, id, borrowed));
    return proxy;
  }

  /** It is marked, so that it can be passed on in another call. */
  #callbackFor(id: number): Callback {
    const proxy = this.#call.bind(this, 'call', id);
    callbacks.set(proxy, proxy);
    return proxy;
  }

  #iteratorFor(id: number): AsyncIterableIterator<unknown> {
    // Each method refers to the iterator, so that it is not released while one of them is still in use.
    const step =
      (verb: Verb) =>
      (value?: unknown): Promise<IteratorResult<unknown>> =>
        iterator && (this.#call(verb, id, value) as Promise<IteratorResult<unknown>>);
    const iterator: AsyncIterableIterator<unknown> = withTag('AsyncIterator', {
      next: step('next'),
      return: step('return'),
      throw: step('throw'),
      [Symbol.asyncIterator]: () => iterator,
    });
    return iterator;
  }

  #giveBack(id: number, borrowed: Borrowed): void {
    if (this.#borrowed.get(id) === borrowed) this.#borrowed.delete(id);
    this.#tell('release', id, borrowed.count);
  }

  async #advance(id: number, verb: 'next' | 'return' | 'throw', value: unknown): Promise<IteratorResult<unknown>> {
    const iterator = this.#lent.get(id)?.target as AsyncIterator<unknown> | undefined;
    const step = iterator?.[verb];
    if (!step && verb === 'throw') throw value;
    const result: IteratorResult<unknown> = step ? await step.call(iterator, value) : { done: true, value };
    if (result.done) this.#lent.delete(id);
    return { done: result.done, value: result.value } as IteratorResult<unknown>;
  }

  /** An iterator that is left unfinished is closed, so that its `finally` runs. */
  #drop(id: number, { target }: Lent): void {
    if (typeof target !== 'function') this.#advance(id, 'return', undefined).catch(ignore);
    this.#lent.delete(id);
  }

  /** Rejects in place of throwing. Nobody awaits a progress report, so the other side's end is no unhandled error. */
  #call(verb: Verb, id: number, ...args: unknown[]): Promise<unknown> {
    const send = async (): Promise<unknown> => this.#send(verb, id, ...args);
    const outcome: Promise<unknown> = send().catch((error) => {
      if (this.#listening.signal.aborted) outcome.catch(ignore);
      throw error;
    });
    return outcome;
  }

  #tell(verb: Verb, id: number, ...args: unknown[]): void {
    this.#call(verb, id, ...args).catch(ignore);
  }
}

/** A reason that cannot be copied is replaced with the usual one, since the abort matters more than its reason. */
function portableReason(reason: unknown): unknown {
  try {
    return structuredClone(reason);
  } catch {
    return undefined;
  }
}
