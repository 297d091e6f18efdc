/**
 * Hydration has to render what the server did, but nothing tells a page what the server's AppStorage held. It cannot
 * have held an app's data, which comes from the disk, other tabs and abilities. So it is taken to have been empty if an
 * app has been started, and otherwise to have held what the page had written when hydration began.
 */

import type { Context } from '../core/binding/context.ts';
import { currentContext, resolveContextWith } from '../core/binding/current-context.ts';
import type { Part } from '../core/binding/plugins.ts';
import { deepCopy } from '../core/observe/views/deep-copy.ts';
import type { Cell } from '../core/stores/v1/cell.ts';
import { CellStore } from '../core/stores/v1/cell-store.ts';
import { SharedStore } from '../core/stores/v1/shared-store.ts';
import { observedAtEveryDepth, reportWritesTo } from './drafts.ts';
import { haveSameData } from './same-data.ts';

/** Taken once, since a Suspense boundary may hydrate long after the rest of the page. */
class ServerValues implements Part {
  readonly values = new Map<string, unknown>();

  constructor(context: Context) {
    const store = context.part(SharedStore);
    if (!context.connection) for (const key of store.keys()) this.values.set(key, deepCopy(store.get(key)));
  }

  forget(): void {
    this.values.clear();
  }
}

/** Stands in for AppStorage during one read. A key that has not changed gives the stored object itself. */
class ServerStore extends CellStore {
  readonly #values: Map<string, unknown>;
  readonly #real: SharedStore;

  constructor(context: Context) {
    super();
    this.#values = context.part(ServerValues).values;
    this.#real = context.part(SharedStore);
  }

  lookFor(key: string): boolean {
    return this.has(key);
  }

  protected override findUnread(key: string): Cell | undefined {
    if (!this.#values.has(key)) return undefined;
    const [then, now] = [this.#values.get(key), this.#real.get(key)];
    if (haveSameData(then, now)) return this.addCell(key, now);
    const standIn = observedAtEveryDepth(deepCopy(then));
    reportWritesTo(standIn, key);
    return this.addCell(key, standIn);
  }

  protected override trackedKeys(): ReadonlyMap<unknown, unknown> {
    return this.#values;
  }
}

export function isOnServer(): boolean {
  return typeof document === 'undefined';
}

/** What `read` gave on the server, as far as that can be known. */
export function asOnServer<T>(read: () => T): T {
  if (isOnServer()) return read();
  const context = currentContext();
  const store = new ServerStore(context);
  // First with the real store, so that whatever `read` creates and keeps for later belongs to that.
  const now = read();
  const standIn: Context = Object.create(context);
  standIn.part = <P extends object>(Type: new (context: Context) => P): P =>
    (Type as unknown) === SharedStore ? (store as unknown as P) : context.part(Type);
  const resolver = resolveContextWith(() => standIn);
  try {
    const then = read();
    // The present result is better if it shows the same, since the component's first effects can write to it.
    return haveSameData(then, now) ? now : then;
  } catch {
    // The server rendered, so it had what `read` needs after all.
    return now;
  } finally {
    resolveContextWith(resolver);
  }
}
