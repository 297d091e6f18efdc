import { OnDemand } from '../../base/on-demand.ts';
import type { Context } from '../../binding/context.ts';
import type { Commit, Part } from '../../binding/plugins.ts';
import type { Changes } from '../../sync/changes.ts';

export const removalWarnings = /* @__PURE__ */ new OnDemand(
  () => import('./removed-objects.ts'),
  'Writes to removed objects go unreported',
);

/** Adds `RemovedObjects` to a context once it holds a shared object, and tells it what it has missed meanwhile. */
export class RemovalWatch implements Part {
  readonly #context: Context;
  /** Set while the code is being fetched, but not for longer than the context waits for it. */
  #missed: ((part: Part) => void)[] | undefined;

  constructor(context: Context) {
    this.#context = context;
    this.#start();
  }

  runEnded(): void {
    if (removalWarnings.fetching || !this.#context.bindings.size || removalWarnings.want()) return;
    this.#missed = [];
    this.#context.waitFor(this.#startOnceFetched()).then(() => (this.#missed = undefined));
  }

  apply(changes: Changes): void {
    if (!this.#context.replica.scope) this.#missed?.push((part) => part.apply?.(changes));
  }

  committed(commit: Commit): void {
    this.#missed?.push((part) => part.committed?.(commit));
  }

  async #startOnceFetched(): Promise<void> {
    await removalWarnings.fetching;
    this.#start();
  }

  #start(): void {
    const part = removalWarnings.code && this.#context.part(removalWarnings.code.RemovedObjects);
    if (part) for (const replay of this.#missed?.splice(0) ?? []) replay(part);
  }
}
