/**
 * How a write is applied exactly once, although hubs come and go.
 *
 * A context numbers its writes. Every copy of the state, whether in a hub, in a context or on disk, records the number
 * of the last write that it includes from each context. A context that joins a hub reads its own entry in the snapshot,
 * and sends again only the writes that come after it. Two rules must hold for every copy:
 * - The copy has no effect of a write that comes after its last mutation ids. Otherwise that write would be sent again
 *   and applied twice.
 * - Its last mutation ids vouch for no effect that the copy may lack. Otherwise a write could be lost without its
 *   author being told.
 */

/** The numbers of a context's last batch and last transaction, which are counted separately. 0 means none. */
export type Numbers = [batch: number, transaction: number];

/**
 * Which of one context's writes a state includes.
 *
 * In the usual, whole form, the state has the full effect of the writes up to the numbers, and none of later ones.
 *
 * The partial form belongs to a state that was merged from several copies, where no single pair of numbers can keep
 * both rules. Its first pair covers every write that may have had an effect. Its second pair, `upTo`, says how far the
 * persisted data is known to be complete. It promises nothing about data that is not persisted.
 */
export type LastMutationId = [context: string, ...Numbers] | [context: string, ...Numbers, upTo: Numbers];

/** The last mutation ids of one copy of the state, by context. They go wherever that copy goes. */
export class LastMutationIds {
  readonly #byContext = new Map<string, LastMutationId>();

  constructor(lastMutationIds: Iterable<LastMutationId> = []) {
    for (const lastMutationId of lastMutationIds) this.note(lastMutationId);
  }

  of(context: string): LastMutationId {
    return this.#byContext.get(context) ?? [context, 0, 0];
  }

  /** Replaces the context's entry. If both numbers are 0, the context is forgotten. */
  note(lastMutationId: LastMutationId): void {
    if (lastMutationId[1] || lastMutationId[2]) this.#byContext.set(lastMutationId[0], lastMutationId);
    else this.#byContext.delete(lastMutationId[0]);
  }

  /**
   * What the context's entry has to become before this state takes in data from a copy whose entry is `other`. The
   * result is partial, since only some of that copy is taken. Undefined if the entry already covers `other`.
   */
  raisedTo(other: LastMutationId): LastMutationId | undefined {
    const own = this.of(other[0]);
    return isAhead(other, own) ? partial(highest(own, other), persistedPart(own)) : undefined;
  }

  list(): LastMutationId[] {
    return [...this.#byContext.values()];
  }
}

/** Whether the first covers a batch or a transaction that the second does not. Each can be ahead of the other. */
export function isAhead(
  [, batch, transaction]: LastMutationId,
  [, otherBatch, otherTransaction]: LastMutationId,
): boolean {
  return batch > otherBatch || transaction > otherTransaction;
}

export function isPartial(lastMutationId: LastMutationId): boolean {
  return lastMutationId.length > 3;
}

/** A partial id that covers the writes of the first argument, and vouches for those of `upTo`. */
export function partial([context, batch, transaction]: LastMutationId, upTo: LastMutationId): LastMutationId {
  return [context, batch, transaction, [upTo[1], upTo[2]]];
}

/** The writes whose effect on the persisted data is known to be complete. For a whole id, that is all of them. */
export function persistedPart(lastMutationId: LastMutationId): LastMutationId {
  return lastMutationId[3] ? [lastMutationId[0], ...lastMutationId[3]] : lastMutationId;
}

export function highest(a: LastMutationId, b: LastMutationId): LastMutationId {
  return [a[0], Math.max(a[1], b[1]), Math.max(a[2], b[2])];
}

export function lowest(a: LastMutationId, b: LastMutationId): LastMutationId {
  return [a[0], Math.min(a[1], b[1]), Math.min(a[2], b[2])];
}
