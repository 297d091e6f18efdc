import type { Context } from '../../binding/context.ts';
import type { Part } from '../../binding/plugins.ts';
import { Op } from '../../graph/operations.ts';
import type { Changes } from '../../sync/changes.ts';
import type { AbilityEnd } from '../page/types.ts';

/**
 * Records in the shared state how each app-wide ability has last ended for all tabs. A page that was frozen or cached
 * at the time reads it there, and so does not take the missing instance for one that it has to start again.
 */
export class Ends implements Part {
  readonly #context: Context;
  readonly #listeners = new Set<() => void>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** Changes with each end of the ability, and stays the same while that only moves between tabs. */
  generationOf(abilityName: string): string {
    const recorded = this.#context.replica.graph.stores.abilityEnds.get(abilityName);
    return typeof recorded === 'string' ? recorded : '';
  }

  /** How the ability has ended, if it has since it had that generation. */
  since(abilityName: string, generation: string): AbilityEnd | undefined {
    const now = this.generationOf(abilityName);
    if (!now || now === generation) return undefined;
    const [, how, why] = JSON.parse(now);
    return { how, why };
  }

  record(abilityName: string, { how, why }: AbilityEnd): void {
    const { replica } = this.#context;
    const generation = JSON.stringify([replica.ids.name(), how, why]);
    replica.writeAndApply([Op.Set, replica.graph.stores.abilityEnds.id, abilityName, generation]);
  }

  /** Calls `listener`, in a microtask, after any ability's end has been recorded. Returns a function that stops that. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  apply({ tables }: Changes): void {
    if (!tables.has(this.#context.replica.graph.stores.abilityEnds.id)) return;
    for (const listener of this.#listeners) Promise.resolve().then(listener);
  }
}
