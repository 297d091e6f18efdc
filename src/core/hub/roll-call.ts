import type { Cancel, Clock } from '../platform.ts';
import type { Sequence } from '../protocol/messages.ts';
import { deferred, ignore, within } from '../waiting.ts';
import { soundGraphFrom } from './fit.ts';
import type { Offer } from './takeover.ts';
import { isState } from './well-formed.ts';

/** How long the rest are waited for: once one context has a state that is as new as the disk's, and otherwise. */
const SHORT_WAIT_MS = 400;
const LONG_WAIT_MS = 2000;
/** How long a context has to send its state, before one with an equal or an older state is asked too. */
const BEFORE_EQUAL_MS = 200;
const BEFORE_OLDER_MS = 10_000;

interface Answer {
  position: Sequence;
  fetchState(): Promise<unknown>;
}

/** A new hub's search for the newest state among the contexts that are alive. Only that one is sent. */
export class RollCall {
  readonly #clock: Clock;
  readonly #heard = new Set<string>();
  readonly #answers = new Map<string, Answer>();
  #expected: string[] | undefined;
  #diskPosition: Sequence | undefined;
  readonly #over = deferred();
  readonly #timers: Cancel[] = [];
  #isShortWaitOver = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  expect(contexts: string[]): void {
    this.#expected = contexts;
    this.#timers.push(this.#clock.after(LONG_WAIT_MS, this.#over.resolve));
  }

  /** With no `answer` the context has no state, or has gone. */
  heard(context: string, answer?: Answer): void {
    if (answer && !this.#answers.size) {
      const onOver = (): void => {
        this.#isShortWaitOver = true;
        this.#endIfEnough();
      };
      this.#timers.push(this.#clock.after(SHORT_WAIT_MS, onOver));
    }
    this.#heard.add(context);
    if (answer) this.#answers.set(context, answer);
    else this.#answers.delete(context);
    this.#endIfEnough();
  }

  /** Waits until the expected contexts have answered or gone, or have had their time. */
  async newestState(diskPosition: Sequence): Promise<Offer | undefined> {
    this.#diskPosition = diskPosition;
    this.#endIfEnough();
    await this.#over.promise;
    for (const cancel of this.#timers) cancel();

    const asked: Promise<Offer>[] = [];
    for (let answer = this.#takeNewest(); answer; answer = this.#takeNewest()) {
      const { position, fetchState } = answer;
      asked.push(fetchState().then(toOffer));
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

  #endIfEnough(): void {
    const disk = this.#diskPosition;
    if (disk === undefined) return;
    const hasGoodState = this.#isShortWaitOver && [...this.#answers.values()].some(({ position }) => position >= disk);
    if (hasGoodState || this.#expected?.every((context) => this.#heard.has(context))) this.#over.resolve();
  }
}

function toOffer(state: unknown): Offer {
  const graph = isState(state) && soundGraphFrom(state.operations);
  if (!graph) throw new Error('The state is malformed.');
  return { origin: state.origin, sequence: state.sequence, receipts: state.receipts, graph };
}
