import { OnDemand } from '../../base/on-demand.ts';
import { systemClock } from '../../base/platform.ts';
import { within } from '../../base/waiting.ts';
import type { Context } from '../../binding/context.ts';
import type { Commit, Part } from '../../binding/plugins.ts';
import type { Changes } from '../../sync/changes.ts';

/** How long changes are kept for the code to arrive. Later warnings may then miss what they removed. */
const LOAD_DEADLINE_MS = 2000;

export const removalWarnings = /* @__PURE__ */ new OnDemand(
  () => import('./removed-objects.ts'),
  'Writes to removed objects go unreported',
);

/** Adds `RemovedObjects` to a context once it holds an object and hears of a change, and catches it up. */
export class RemovalWatch implements Part {
  readonly #context: Context;
  /** What has happened while the code was being fetched. */
  #missed: ((part: Part) => void)[] | undefined;

  constructor(context: Context) {
    this.#context = context;
    if (removalWarnings.code) this.#start();
  }

  apply(changes: Changes): void {
    if (!removalWarnings.fetching && this.#context.bindings.size && !removalWarnings.want()) this.#fetch();
    if (!this.#context.replica.scope) this.#missed?.push((part) => part.apply?.(changes));
  }

  committed(commit: Commit): void {
    this.#missed?.push((part) => part.committed?.(commit));
  }

  async #fetch(): Promise<void> {
    const fetching = removalWarnings.fetching?.then(() => this.#start());
    this.#missed = [];
    await within(systemClock, LOAD_DEADLINE_MS, fetching as Promise<void>);
    this.#missed = undefined;
  }

  #start(): void {
    const part = removalWarnings.code && this.#context.part(removalWarnings.code.RemovedObjects);
    if (part) for (const replay of this.#missed?.splice(0) ?? []) replay(part);
  }
}
