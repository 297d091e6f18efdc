import { type Cancel, type Clock, deferred, ignore, within } from '../platform.ts';
import type { Sequence } from '../protocol/messages.ts';
import { soundGraphFrom } from './fit.ts';
import type { Offer } from './takeover.ts';
import { isState } from './well-formed.ts';

/** How long the rest are waited for, once one context has a state to offer and while none has. */
const WITH_STATE_MS = 400;
const WITHOUT_STATE_MS = 2000;
/** How long a context has to send its state, before one with an equal or an older state is asked too. */
const BEFORE_EQUAL_MS = 200;
const BEFORE_OLDER_MS = 10_000;

interface Answer {
  position: Sequence;
  fetch(): Promise<unknown>;
}

/** A new hub's search for the newest state among the contexts that are alive. Only that one is sent. */
export class RollCall {
  readonly #clock: Clock;
  readonly #heard = new Set<string>();
  readonly #answers = new Map<string, Answer>();
  readonly #over = deferred();
  readonly #timers: Cancel[] = [];
  #expected: string[] | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Resolves when all of them have answered or gone, or have had their time. */
  async waitFor(contexts: string[]): Promise<void> {
    this.#expected = contexts;
    this.#endAfter(WITHOUT_STATE_MS);
    this.#endIfComplete();
    await this.#over.promise;
    for (const cancel of this.#timers) cancel();
  }

  /** With no `answer` the context has no state, or has gone. */
  heard(context: string, answer?: Answer): void {
    this.#heard.add(context);
    if (answer && !this.#answers.size) this.#endAfter(WITH_STATE_MS);
    if (answer) this.#answers.set(context, answer);
    else this.#answers.delete(context);
    this.#endIfComplete();
  }

  async newestState(): Promise<Offer | undefined> {
    const asked: Promise<Offer>[] = [];
    for (let answer = this.#takeNewest(); answer; answer = this.#takeNewest()) {
      const { position, fetch } = answer;
      asked.push(fetch().then(toOffer));
      const hasEqual = [...this.#answers.values()].some((other) => other.position === position);
      const ms = hasEqual ? BEFORE_EQUAL_MS : BEFORE_OLDER_MS;
      const offer = await within(this.#clock, ms, Promise.any(asked)).catch(ignore);
      if (offer) return offer;
    }
  }

  #takeNewest(): Answer | undefined {
    const [newest] = [...this.#answers].sort(([, a], [, b]) => b.position - a.position);
    this.#answers.delete(newest?.[0]);
    return newest?.[1];
  }

  #endAfter(ms: number): void {
    this.#timers.push(this.#clock.after(ms, this.#over.resolve));
  }

  #endIfComplete(): void {
    if (this.#expected?.every((context) => this.#heard.has(context))) this.#over.resolve();
  }
}

function toOffer(state: unknown): Offer {
  const graph = isState(state) && soundGraphFrom(state.operations);
  if (!graph) throw new Error('The state is malformed.');
  return { origin: state.origin, sequence: state.sequence, receipts: state.receipts, graph };
}
