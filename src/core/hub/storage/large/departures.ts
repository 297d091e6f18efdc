import type { Id } from '../../../base/kinds.ts';
import type { Graph } from '../../../graph/graph.ts';
import { reachableFrom } from '../../../graph/traverse.ts';
import { isId, type Wire } from '../../../graph/wire.ts';

/**
 * Finds the objects that have left a large record, so that a later change to one is not taken for a change to the record.
 * Only a search of the whole record can tell a removal from the loss of a second reference. So objects are just
 * suspected when they lose one, and the search waits until a suspect is changed.
 */
export class Departures {
  /** The objects that have lost a reference since the last save, each with the object that had it. */
  readonly #unlinked = new Map<Id, Id>();
  readonly #suspects = new Set<Id>();
  /** The record's value as of the last save, even one that is still under way. */
  #value: Wire;

  constructor(value: Wire) {
    this.#value = value;
  }

  /** `holder` no longer refers to `removed`, and now refers to `added`. An item that has only moved is in both. */
  relinked(holder: Id, removed: readonly unknown[], added: readonly unknown[]): void {
    for (const wire of removed) if (isId(wire)) this.#unlinked.set(wire, holder);
    for (const wire of added) if (this.#unlinked.get(wire as Id) === holder) this.#unlinked.delete(wire as Id);
  }

  /** Call at each save. A reference back to the old holder is not followed, or every object would be a suspect. */
  suspectUnlinked(graph: Graph, value: Id): void {
    this.relinked(value, [this.#value], [value]);
    this.#value = value;
    for (const [root, holder] of this.#unlinked) {
      for (const id of reachableFrom(graph, [root], (each) => each !== holder && !this.#suspects.has(each)))
        this.#suspects.add(id);
    }
    this.#unlinked.clear();
  }

  /** Call before `id` changes. If it is a suspect, gives all the suspects and `members` that have left. */
  find(graph: Graph, id: Id, members: Set<Id>): Id[] {
    if (!this.#suspects.has(id)) return [];
    const held = reachableFrom(graph, [this.#value]);
    const departed = [...new Set([...this.#suspects, ...members])].filter((each) => !held.has(each));
    this.#suspects.clear();
    return departed;
  }

  forget(id: Id): void {
    this.#unlinked.delete(id);
    this.#suspects.delete(id);
  }
}
