import type { Id } from '../../base/kinds.ts';
import type { Cancel } from '../../base/platform.ts';
import { Op } from '../../graph/operations.ts';
import { reachableFrom } from '../../graph/traverse.ts';
import type { Sequence } from '../../protocol/messages.ts';
import type { Hub } from './hub.ts';

/**
 * Collects the objects that no key leads to. A batch on its way may be about to attach one of them again, so it takes
 * two steps: the objects are first announced as pending collection, and dropped only when every context has answered. From its
 * answer on, a context resends the definition of any pending collection object that it attaches. One that was absent resends what
 * it finds missing. It could not do that for an alias, which may have been made while it was away, so those wait.
 */
export class Collector {
  readonly #hub: Hub;
  #mayHaveGarbage = false;
  #cancelTimer: Cancel | undefined;
  #round: { announced: Sequence; waitingFor: Set<string> } | undefined;

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  suspectGarbage(): void {
    this.#mayHaveGarbage = true;
    if (this.#cancelTimer || this.#round) return;
    // A round visits every node. Spacing rounds by their number keeps it to a small share of the hub's time.
    this.#cancelTimer = this.#hub.clock.after(100 + this.#hub.graph.nodes.size / 50, () => this.#announce());
  }

  /** The batches that the context sends again may attach pending collection objects. */
  joined(context: string): void {
    this.#round?.waitingFor.add(context);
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
    // Garbage that arose since the announcement is not pending collection yet, so what it refers to has to stay too.
    const spared = this.#allIds().filter((id) => !this.#hub.graph.pendingCollection.has(id));
    this.#hub.publish([Op.Collect, this.#outside(spared)]);
    this.#round = undefined;
    if (this.#mayHaveGarbage) this.suspectGarbage();
  }

  #outside(roots: Id[]): Id[] {
    const { graph, members } = this.#hub;
    const kept = [...members.values()].every((member) => member.isFollowing) ? [] : graph.aliases.keys();
    const reachable = reachableFrom(graph, [...roots, ...kept]);
    return this.#allIds().filter((id) => !reachable.has(id));
  }

  #allIds(): Id[] {
    const { nodes, aliases } = this.#hub.graph;
    return [...nodes.keys(), ...aliases.keys()];
  }
}
