import type { Id } from '../../base/kinds.ts';
import type { Cancel } from '../../base/platform.ts';
import { Op } from '../../graph/operations.ts';
import { reachableFrom } from '../../graph/traverse.ts';
import type { Sequence } from '../../protocol/messages.ts';
import type { Hub } from './hub.ts';

/**
 * Collects the objects that no key leads to. A batch on its way may be about to attach one of them again, so collection
 * takes two steps. The hub first announces the objects as pending collection, and drops them only when every context
 * has answered. After its answer, a context that attaches such an object sends the definition along.
 *
 * The hub does not wait for a suspended context, which sends the objects that it finds missing when it rejoins. It
 * cannot do that for an alias that was made while it was away, so aliases are kept while any context is suspended.
 */
export class Collector {
  readonly #hub: Hub;
  #mayHaveGarbage = false;
  #cancelTimer: Cancel | undefined;
  #round: { announced: Sequence; waitingFor: Set<string> } | undefined;

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  /** Schedules a round of collection, because a change may have left an object unreachable. */
  suspectGarbage(): void {
    this.#mayHaveGarbage = true;
    if (this.#cancelTimer || this.#round) return;
    // A round visits every node, so a larger graph waits longer. That keeps collection a small share of the work.
    this.#cancelTimer = this.#hub.clock.after(100 + this.#hub.graph.nodes.size / 50, () => this.#announce());
  }

  /** The round waits for a context that joins, since the batches that it sends again may attach announced objects. */
  joined(context: string): void {
    this.#round?.waitingFor.add(context);
    this.membersChanged();
  }

  /** Aliases that were kept for a suspended context may now be garbage. */
  membersChanged(): void {
    if (this.#hub.graph.aliases.size) this.suspectGarbage();
  }

  /** A context has seen the order up to `sequence`, or no longer follows it. */
  answered(context: string, sequence: Sequence = Number.POSITIVE_INFINITY): void {
    if (!this.#round || sequence < this.#round.announced) return;
    this.#round.waitingFor.delete(context);
    if (!this.#round.waitingFor.size) this.#drop();
  }

  stop(): void {
    this.#cancelTimer?.();
    this.#round = undefined;
  }

  #announce(): void {
    this.#cancelTimer = undefined;
    this.#mayHaveGarbage = false;
    const garbage = this.#outside(Array.from(this.#hub.graph.roots, ({ id }) => id));
    if (!garbage.length) return;
    this.#round = {
      announced: this.#hub.publish([Op.MarkGarbage, garbage]),
      waitingFor: new Set([...this.#hub.members.values()].filter((member) => member.isFollowing).map(({ id }) => id)),
    };
    if (!this.#round.waitingFor.size) this.#drop();
  }

  #drop(): void {
    // Garbage that arose after the announcement has to wait for the next round, and so does all that it refers to.
    const spared = this.#allIds().filter((id) => !this.#hub.graph.pendingCollection.has(id));
    this.#hub.publish([Op.Collect, this.#outside(spared)]);
    this.#round = undefined;
    if (this.#mayHaveGarbage) this.suspectGarbage();
  }

  /** The ids that cannot be reached from `roots`. */
  #outside(roots: Id[]): Id[] {
    const { graph, members } = this.#hub;
    const kept = [...members.values()].every((member) => member.isFollowing) ? [] : graph.aliases.keys();
    const reachable = reachableFrom(graph, [...roots, ...kept]);
    return this.#allIds().filter((id) => !reachable.has(id));
  }

  #allIds(): Id[] {
    const { nodes, aliases } = this.#hub.graph;
    return [...nodes.ids(), ...aliases.keys()];
  }
}
