import type { Cancel, Clock } from '../../base/platform.ts';
import { deferred, ignore, within } from '../../base/waiting.ts';
import { graphFrom } from '../../graph/conform.ts';
import { Graph } from '../../graph/graph.ts';
import { Op } from '../../graph/operations.ts';
import type { Segment } from '../../graph/segments.ts';
import type { Sequence } from '../../protocol/messages.ts';
import { type Claim, refusalOf } from '../../protocol/stamp.ts';
import { isState } from '../../protocol/well-formed.ts';
import { Fit, fitOf } from '../order/fit.ts';
import type { Loaded } from '../storage/load.ts';
import type { RecoveredState } from '../storage/takeover.ts';

/** How long to wait for the other contexts after the first has named a state, if some state is as new as the disk's. */
const SHORT_WAIT_MS = 400;
/** How long to wait for the contexts at most. */
const LONG_WAIT_MS = 2000;
/**
 * How long a context has to send its state before the next is asked too, if that one has an equal or an older state.
 */
const BEFORE_EQUAL_MS = 200;
const BEFORE_OLDER_MS = 10_000;

interface StateHolder {
  sequence: Sequence;
  claim: Claim;
  fetchState(checksums: number[]): Promise<unknown>;
}

/**
 * Finds the newest state among the living contexts for a new hub. Each context names its sequence number when it joins,
 * and only the one with the highest is asked to send its state. Others are asked if that one is slow or fails.
 */
export class StateRecovery {
  readonly #clock: Clock;
  readonly #heard = new Set<string>();
  readonly #holders = new Map<string, StateHolder>();
  #expected: string[] | undefined;
  #disk: Loaded | undefined;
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

  /** A context has joined or gone. `holder` is missing if it has no state to give. */
  heard(context: string, holder?: StateHolder): void {
    if (holder && !this.#holders.size) {
      const onOver = (): void => {
        this.#isShortWaitOver = true;
        this.#endIfEnough();
      };
      this.#timers.push(this.#clock.after(SHORT_WAIT_MS, onOver));
    }
    this.#heard.add(context);
    if (holder) this.#holders.set(context, holder);
    else this.#holders.delete(context);
    this.#endIfEnough();
  }

  /** Waits until the expected contexts have answered or gone, or have had their time. */
  async newestState(disk: Loaded): Promise<RecoveredState | undefined> {
    const { graph } = disk;
    this.#disk = disk;
    this.#endIfEnough();
    await this.#over.promise;
    for (const cancel of this.#timers) cancel();

    const asked: Promise<RecoveredState>[] = [];
    for (let holder = this.#takeNewest(); holder; holder = this.#takeNewest()) {
      const { sequence, fetchState } = holder;
      graph.nodes.pack();
      const onDisk = new Map(graph.nodes.packed);
      asked.push(
        fetchState([...onDisk.values()].map((segment) => segment[2])).then((state) => toRecoveredState(state, onDisk)),
      );
      const hasEqual = [...this.#holders.values()].some((other) => other.sequence === sequence);
      const ms = hasEqual ? BEFORE_EQUAL_MS : BEFORE_OLDER_MS;
      const recovered = await within(this.#clock, ms, Promise.any(asked)).catch(ignore);
      if (recovered) return recovered;
    }
  }

  #takeNewest(): StateHolder | undefined {
    const [newest] = [...this.#holders].sort(([, a], [, b]) => b.sequence - a.sequence);
    this.#holders.delete(newest?.[0]);
    return newest?.[1];
  }

  #endIfEnough(): void {
    if (!this.#disk) return;
    const { head, stamp } = this.#disk;
    // A state from before an erasure or a migration must not be merged with the disk.
    for (const [context, { claim }] of this.#holders)
      if (stamp && refusalOf(claim, stamp)) this.#holders.delete(context);
    const hasGoodState =
      this.#isShortWaitOver && [...this.#holders.values()].some(({ sequence }) => sequence >= head.sequence);
    if (hasGoodState || this.#expected?.every((context) => this.#heard.has(context))) this.#over.resolve();
  }
}

/** `onDisk` has the segments that the state was allowed to omit. */
function toRecoveredState(state: unknown, onDisk: Map<string, Segment>): RecoveredState {
  const malformed = new Error('The state is malformed.');
  if (!isState(state) || !state.omitted.every((prefix) => onDisk.has(prefix))) throw malformed;
  const operations = [...state.omitted.flatMap((prefix) => [Op.Segment, onDisk.get(prefix)]), ...state.operations];
  if (fitOf(new Graph(), operations) !== Fit.Whole) throw malformed;
  const graph = graphFrom(operations);
  return { origin: state.origin, sequence: state.sequence, lastMutationIds: state.lastMutationIds, graph };
}
