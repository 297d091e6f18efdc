import type { Insides } from '../../core/ability/page/insides.ts';
import { notesCode } from '../../core/features/lost-updates/note-taking.ts';
import { ReadNotes } from '../../core/features/lost-updates/read-notes.ts';
import { Op } from '../../core/graph/operations.ts';
import type { Replica } from '../../core/sync/replica.ts';

/** What a page calls each of its living contexts. */
export type Names = [context: string, name: string][];

/** This page's entry in the graph's table of inspectors, which makes every context cite what it has read. */
export class Presence {
  readonly #replica: Replica;
  readonly #page: string;

  constructor({ context }: Insides) {
    this.#replica = context.replica;
    this.#page = context.replica.id;
    notesCode.code = { ReadNotes };
  }

  /** Also puts back an entry that a hub has dropped. */
  announce(names: Names): void {
    const { inspectors } = this.#replica.graph.stores;
    const value = JSON.stringify(names);
    if (!this.#isMember || this.#replica.scope || inspectors.get(this.#page) === value) return;
    this.#replica.writeAndApply([Op.Set, inspectors.id, this.#page, value]);
  }

  withdraw(): void {
    // A transaction that is running would take the write with it if it failed.
    if (this.#replica.scope) queueMicrotask(() => this.withdraw());
    else if (this.#isMember)
      this.#replica.writeAndApply([Op.Delete, this.#replica.graph.stores.inspectors.id, this.#page]);
  }

  /** By the id of each tab's page. */
  ofOtherTabs(): Map<string, Names> {
    const others = [...this.#replica.graph.stores.inspectors.entries].filter(([page]) => page !== this.#page);
    return new Map(others.map(([page, value]) => [page as string, parseNames(value)]));
  }

  /** A replica takes a new id on leaving, and what it writes from then on would join the next app. */
  get #isMember(): boolean {
    return this.#replica.id === this.#page;
  }
}

/** Another build may write something else there. */
function parseNames(value: unknown): Names {
  try {
    return (JSON.parse(value as string) as Names).map(([context, name]) => [String(context), String(name)]);
  } catch {
    return [];
  }
}
