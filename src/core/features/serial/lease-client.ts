import type { Cancel, Clock } from '../../base/platform.ts';
import {
  Backlog,
  FIRST_TERM_MS,
  type LeaseFromHub,
  LeaseStep,
  type LeaseToHub,
  LONGEST_TERM_MS,
} from '../../protocol/handler-lease.ts';
import { Message } from '../../protocol/messages.ts';
import type { Origin } from '../../protocol/origin.ts';
import type { HubPort } from '../../sync/hub-port.ts';
import type { Replica } from '../../sync/replica.ts';

/** A recalled holder may go on for this long from its grant. Passing the lease on costs as much as many handlers. */
const QUANTUM_MS = 2;
/** A lease that lies unused for this long is given back, so that nobody has to recall it from a tab that may freeze. */
const IDLE_MS = 50;

/** How the hub's reports name a context, and whose `onError` gets them. */
export interface Introduction {
  page: string;
  name: string;
}

interface Holding {
  readonly grantedAt: number;
  /** The present term starts when it was asked for. */
  askedAt: number;
  termMs: number;
  isRecalled: boolean;
  uses: number;
  cancelIdleTimer?: Cancel;
}

/** One context's side of the handler lease. protocol/handler-lease.ts describes the exchange. */
export class LeaseClient {
  readonly #replica: Replica;
  readonly #clock: Clock;
  readonly #introduction: Introduction;
  readonly #onIdle: () => void;
  /** The port on which it has said `Hello`. A lease and a request end with their port. */
  #port: HubPort | undefined;
  /** That of the last snapshot. */
  #origin: Origin | undefined;
  #holding: Holding | undefined;
  #request: { askedAt: number; termMs: number } | undefined;
  #requests = 0;
  /** The number of the last batch that may have been written under a lease which has been given back. */
  #lastLeasedBatch = 0;

  constructor(replica: Replica, clock: Clock, introduction: Introduction, onIdle: () => void) {
    this.#replica = replica;
    this.#clock = clock;
    this.#introduction = introduction;
    this.#onIdle = onIdle;
  }

  /** Whether the hub is sure to wait for a handler that starts now. */
  get isValid(): boolean {
    const holding = this.#holding;
    return !!holding && this.#isConnected && this.#since(holding.askedAt) < holding.termMs;
  }

  get isRecalled(): boolean {
    return this.#holding?.isRecalled ?? false;
  }

  /** Whether it is time to let others run. Each grant is good for one handler at least, so that nobody starves. */
  get isDue(): boolean {
    const holding = this.#holding;
    return !!holding?.isRecalled && holding.uses > 0 && this.#since(holding.grantedAt) >= QUANTUM_MS;
  }

  /** Call after each snapshot. `hasRunUnleased` says that handlers have run without the lease since the last one. */
  greet(origin: Origin, hasRunUnleased: boolean): void {
    const { port, outbox } = this.#replica;
    if (this.#holding) this.#lastLeasedBatch = outbox.sent;
    const hasLeasedWrites = outbox.confirmed < Math.min(this.#lastLeasedBatch, outbox.sent);
    const isOutOfOrder = hasRunUnleased ? outbox.batches.length > 0 : hasLeasedWrites && this.#hasMissedHub(origin);
    const backlog = isOutOfOrder ? Backlog.OutOfOrder : hasLeasedWrites ? Backlog.Leased : Backlog.None;
    this.#origin = origin;
    this.#forget();
    this.#port = port;
    this.#post([LeaseStep.Hello, this.#introduction.page, this.#introduction.name, backlog]);
  }

  /** Counts a handler as started, if the lease is valid. It renews the term early, so a busy holder never waits. */
  tryToUse(): boolean {
    const holding = this.#holding;
    if (!holding || !this.#isConnected) return false;
    const age = this.#since(holding.askedAt);
    if (age >= holding.termMs) return false;
    holding.uses++;
    if (!holding.isRecalled && age > holding.termMs / 2) this.request();
    return true;
  }

  /** Asks for the lease, or for a new term. */
  request(): void {
    // On a loaded machine, a grant may take longer to arrive than its term lasts.
    const wasTooShort = this.#holding?.uses === 0;
    const termMs = wasTooShort ? Math.min(2 * (this.#holding as Holding).termMs, LONGEST_TERM_MS) : FIRST_TERM_MS;
    if (!this.#request) this.#ask(termMs, false);
  }

  /** Call in a task in which no handler has run, so that all their writes have been sent. */
  release(wantsItBack: boolean): void {
    this.#lastLeasedBatch = this.#replica.outbox.sent;
    if (!this.#isConnected) return;
    this.#forget();
    if (wantsItBack) this.#ask(FIRST_TERM_MS, true);
    else this.#post([LeaseStep.Release]);
  }

  received([step, number, isRecalled = true]: LeaseFromHub): void {
    // A new term may arrive after the lease has been given back. The hub has had the release by then.
    if (step === LeaseStep.Grant && this.#request && number === this.#requests) {
      this.#holding ??= { grantedAt: this.#clock.now(), uses: 0, isRecalled, ...this.#request };
      Object.assign(this.#holding, this.#request, { isRecalled });
      this.#request = undefined;
      if (!isRecalled && !this.#holding.cancelIdleTimer) this.#releaseOnceIdle(this.#holding);
    }
    if (step === LeaseStep.Recall && this.#holding) this.#holding.isRecalled = true;
  }

  get #isConnected(): boolean {
    return this.#port !== undefined && this.#port === this.#replica.port;
  }

  /** A hub that the context never reached has granted the lease without its writes, and the present one cannot know. */
  #hasMissedHub({ historyId, takeovers }: Origin): boolean {
    const [, lastKnown = 0] = this.#origin?.takeovers.at(-1) ?? [];
    return historyId !== this.#origin?.historyId || takeovers.filter(([, to]) => to > lastKnown).length > 1;
  }

  /** The absolute value makes a clock that was set back end the term, not prolong it. */
  #since(time: number): number {
    return Math.abs(this.#clock.now() - time);
  }

  #ask(termMs: number, releases: boolean): void {
    if (!this.#isConnected) return;
    this.#request = { askedAt: this.#clock.now(), termMs };
    this.#post([LeaseStep.Request, ++this.#requests, termMs, releases]);
  }

  #releaseOnceIdle(holding: Holding): void {
    const { uses } = holding;
    holding.cancelIdleTimer = this.#clock.after(IDLE_MS, () => {
      if (!this.#isConnected) return;
      const isInUse = holding.uses !== uses || this.#request !== undefined;
      if (isInUse) this.#releaseOnceIdle(holding);
      else this.#onIdle();
    });
  }

  #forget(): void {
    this.#holding?.cancelIdleTimer?.();
    this.#holding = this.#request = undefined;
  }

  #post(message: LeaseToHub): void {
    this.#port?.post([Message.HandlerLease, ...message]);
  }
}
