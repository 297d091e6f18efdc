import { BusinessError, ErrorCode, someOf } from '../../base/errors.ts';
import { systemClock } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import type { Commit, Part } from '../../binding/plugins.ts';
import { Table } from '../../graph/nodes.ts';
import { pathOfEntry, pathTo } from '../../graph/paths.ts';
import type { Changes } from '../../sync/changes.ts';
import { Sample } from './sample.ts';
import { WHOLE } from './write-set.ts';

/** A loop is at least MIN_REPEATS repeats in LOOP_MS, which is faster than people can edit by hand. */
const LOOP_MS = 1000;
const MIN_REPEATS = 12;
/** A longer pause between exchanges ends a sample. */
const MAX_GAP_MS = 500;
/** The least time between samples. */
const REST_MS = 250;
/** The pause grows by a millisecond for this many characters hashed, which bounds the cost of sampling. */
const SIZE_PER_MS = 10_000;
/** A loop that starts again after this long a silence is reported again. */
const FORGET_MS = 5000;

/**
 * Reports contexts that undo each other's writes without end. It adds no work to a write: it notices when this
 * context's batches and others' alternate quickly, and only then examines a sample of them.
 */
export class LoopDetector implements Part {
  readonly #context: Context;
  readonly #reported = new Set<string>();
  #sample: Sample | undefined;
  #repeatingSince = 0;
  #restUntil = 0;
  /** When another context's change last followed one of this context's. */
  #lastExchange = 0;
  #hasWritten = false;
  /** The number of the last batch that has been noticed. */
  #sent: number;
  #commits = 0;
  #observerReads = 0;

  constructor(context: Context) {
    this.#context = context;
    this.#sent = context.replica.outbox.sent;
  }

  /** This is also called before any message is applied, so each batch is seen while it is still in the outbox. */
  runEnded(): void {
    const { outbox } = this.#context.replica;
    if (outbox.sent === this.#sent) return;
    const first = Math.max(0, this.#sent - outbox.confirmed);
    this.#sent = outbox.sent;
    this.#hasWritten = true;
    if (!this.#sample) return;
    for (const { operations } of outbox.batches.slice(first)) this.#sample.addOwn(operations);
    if (this.#sample.isFruitless) this.#rest(this.#sample);
  }

  committed(commit: Commit): void {
    if (commit.isEmpty) return;
    this.#commits++;
    this.#hasWritten = true;
    this.#sample?.addOwn(commit.operations);
  }

  apply(changes: Changes): void {
    const sample = this.#sample;
    if (!changes.hasForeign || this.#context.replica.scope || !(sample || this.#hasWritten)) return;
    const now = systemClock.now();
    const silence = now - this.#lastExchange;
    if (this.#hasWritten) this.#lastExchange = now;
    this.#hasWritten = false;
    if (silence > FORGET_MS) this.#reported.clear();
    if (!sample || silence > MAX_GAP_MS) {
      const isDue = silence <= MAX_GAP_MS && now >= this.#restUntil;
      this.#follow(isDue ? new Sample(this.#context.replica.graph) : undefined);
      return;
    }
    if (!sample.repeats) this.#repeatingSince = now;
    const overwritten = sample.addForeign();
    if (sample.isFruitless) this.#rest(sample);
    if (!overwritten) return;
    const [commits, isObserved] = [this.#commits, this.#isObserved(changes)];
    // A commit of this context's own write scope looks foreign until `committed` is called, so the decision waits. That
    // also keeps error listeners from seeing a half-applied change.
    Promise.resolve().then(() => {
      if (commits !== this.#commits || sample !== this.#sample) return;
      sample.endRound(overwritten, isObserved);
      this.#judge(sample, now - this.#repeatingSince);
    });
  }

  #judge(sample: Sample, lastedMs: number): void {
    if (lastedMs < LOOP_MS) return;
    const isLoop = sample.repeats * LOOP_MS >= MIN_REPEATS * lastedMs;
    if (isLoop || lastedMs >= 2 * LOOP_MS) this.#rest(sample);
    if (isLoop) this.#report(sample);
  }

  /** Whether a watcher, monitor or component observes what has changed. If none does, the next write is no reaction. */
  #isObserved({ tables, lists }: Changes): boolean {
    const { bindings } = this.#context;
    const hasReadKeys = bindings.observedKeyReads !== this.#observerReads;
    this.#observerReads = bindings.observedKeyReads;
    const hasAudience = (id: string): boolean => bindings.allFor(id).some(({ audience }) => audience);
    return hasReadKeys || [...tables.keys(), ...lists.keys()].some(hasAudience);
  }

  #follow(sample: Sample | undefined): void {
    this.#sample = sample;
    this.#context.onForeignWrite = sample?.noteForeign;
  }

  #rest({ cost }: Sample): void {
    this.#restUntil = systemClock.now() + REST_MS + cost / SIZE_PER_MS;
    this.#follow(undefined);
  }

  #report({ places }: Sample): void {
    const { replica, reporter } = this.#context;
    // Each path takes a search of the graph.
    const distinct = places.filter(([id, key], n) => n === places.findIndex(([a, b]) => a === id && b === key));
    const paths = distinct.map(([id, key]) => {
      const table = replica.graph.nodes.get(id);
      const isEntry = table instanceof Table && key !== WHOLE;
      return isEntry ? pathOfEntry(replica.graph, { table, key: key as string }) : pathTo(replica.graph, id);
    });
    // An object that has since been replaced has no path.
    const news = [...new Set(paths)].filter((path) => !this.#reported.has(path) && !path.startsWith('<'));
    if (!news.length) return;
    for (const path of news) this.#reported.add(path);
    const message =
      `This context and another keep undoing each other's writes to ${someOf(news)}. ` +
      'Look for watchers that disagree, or for a write made while rendering, such as a sort in place. ' +
      'Work on a copy, or keep what differs between contexts out of the shared stores.';
    reporter.report(new BusinessError(ErrorCode.EndlessUpdate, message));
  }
}
