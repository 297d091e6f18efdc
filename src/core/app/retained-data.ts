import type { ClosablePort, Ports } from '../base/platform.ts';
import { warn } from '../base/reporter.ts';
import type { Context } from '../binding/context.ts';
import { forgetEverything } from '../binding/forget.ts';
import type { Part } from '../binding/plugins.ts';
import { type Claim, ERASURES } from '../protocol/stamp.ts';
import type { Connection } from '../sync/connection.ts';

/** More keys would make the check after each run too slow, and a forgotten call shows with the first ones. */
const MAX_WATCHED_KEYS = 100;

/** The app that a page's stores were last filled from. */
interface Source {
  /** See `dataName`. */
  name: string;
  connection: Connection;
  /** Stops the app in this page, if it still runs. */
  onErased(): void;
}

/**
 * Knows whose data a page holds. A page keeps its values after `stop()`, and brings them to its next start. So they
 * have to be dropped when they are erased, and before the page starts another profile or version.
 */
export class RetainedData implements Part {
  readonly #context: Context;
  /** What the page last tried to start. Whatever it has written since was meant for that, even after an erasure. */
  #lastStart: { name: string; hasProfile: boolean } | undefined;
  #source: Source | undefined;
  #erasures: ClosablePort | undefined;
  /** The keys that were persisted until the data was dropped, and have not been since. */
  #unpersisted = new Set<string>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** Drops the data unless it suits the app that is about to start. Returns what the page then claims to have. */
  claimFor(name: string, hasProfile: boolean, version: number): Claim {
    const last = this.#lastStart;
    const isOtherProfile = last && last.name !== name && (hasProfile || last.hasProfile);
    if (isOtherProfile || (this.#source?.connection.claim.version ?? version) !== version) this.drop();
    this.#lastStart = { name, hasProfile };
    return this.#source?.name === name ? this.#source.connection.claim : { version };
  }

  /** Call when the page has joined an app. */
  follow(source: Source, ports: Ports): void {
    this.#erasures?.close();
    this.#source = source;
    this.#erasures = ports.broadcast(ERASURES);
    this.#erasures.addEventListener('message', ({ data }) => this.erased(source.name, data));
  }

  /** The data of that name has been erased, and has had that generation since. */
  erased(name: string, generation?: string): void {
    const source = this.#source;
    const { connection = source?.connection } = this.#context;
    // A page that is starting again hears of the erasure when it joins.
    if (source?.name !== name || source.connection !== connection || connection.claim.generation === generation) return;
    source.onErased();
    this.drop();
  }

  drop(): void {
    const keys = this.#context.replica.graph.stores.persistentStorage.opened.names();
    this.#erasures?.close();
    this.#source = undefined;
    this.#unpersisted = new Set([...keys, ...this.#unpersisted].slice(0, MAX_WATCHED_KEYS));
    forgetEverything(this.#context);
  }

  /** An app that calls `persistProp` only once, when its module loads, would now stop saving in silence. */
  runEnded(): void {
    if (!this.#unpersisted.size || !this.#source) return;
    const { appStorage, persistentStorage } = this.#context.replica.graph.stores;
    for (const key of this.#unpersisted) {
      const isPersisted = persistentStorage.opened.has(key);
      if (!isPersisted && (!appStorage.has(key) || appStorage.unwritten.has(key))) continue;
      this.#unpersisted.delete(key);
      if (!isPersisted) warn(`${JSON.stringify(key)} is no longer saved. Call persistProp again after each startApp.`);
    }
  }
}
