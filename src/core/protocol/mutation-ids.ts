/** The numbers of a context's last batch and last transaction. */
export type Numbers = [batch: number, transaction: number];

/**
 * Which of a context's writes a state includes. No write after those numbers has had any effect on the state, so only
 * later ones may be applied to it.
 *
 * Unless the last mutation id is partial, the state has the whole effect of the writes up to them. A partial one belongs to a
 * state that was put together from several. It vouches only for the persisted data, and only `upTo` its second numbers.
 */
export type LastMutationId = [context: string, ...Numbers] | [context: string, ...Numbers, upTo: Numbers];

/** Goes wherever the state goes, so that any hub can tell a context which of its writes to send again. */
export class LastMutationIds {
  readonly #byContext = new Map<string, LastMutationId>();

  constructor(lastMutationIds: Iterable<LastMutationId> = []) {
    for (const lastMutationId of lastMutationIds) this.note(lastMutationId);
  }

  of(context: string): LastMutationId {
    return this.#byContext.get(context) ?? [context, 0, 0];
  }

  /** One with no numbers forgets the context. */
  note(lastMutationId: LastMutationId): void {
    if (lastMutationId[1] || lastMutationId[2]) this.#byContext.set(lastMutationId[0], lastMutationId);
    else this.#byContext.delete(lastMutationId[0]);
  }

  /** The context's last mutation id after taking in some data of the state that `other` is for. Undefined if it stays. */
  raisedTo(other: LastMutationId): LastMutationId | undefined {
    const own = this.of(other[0]);
    return isAhead(other, own) ? partial(highest(own, other), persistedPart(own)) : undefined;
  }

  list(): LastMutationId[] {
    return [...this.#byContext.values()];
  }
}

export function isAhead(
  [, batch, transaction]: LastMutationId,
  [, otherBatch, otherTransaction]: LastMutationId,
): boolean {
  return batch > otherBatch || transaction > otherTransaction;
}

export function isPartial(lastMutationId: LastMutationId): boolean {
  return lastMutationId.length > 3;
}

export function partial([context, batch, transaction]: LastMutationId, upTo: LastMutationId): LastMutationId {
  return [context, batch, transaction, [upTo[1], upTo[2]]];
}

/** The writes whose whole effect on the persisted data the state is known to have. */
export function persistedPart(lastMutationId: LastMutationId): LastMutationId {
  return lastMutationId[3] ? [lastMutationId[0], ...lastMutationId[3]] : lastMutationId;
}

export function highest(a: LastMutationId, b: LastMutationId): LastMutationId {
  return [a[0], Math.max(a[1], b[1]), Math.max(a[2], b[2])];
}

export function lowest(a: LastMutationId, b: LastMutationId): LastMutationId {
  return [a[0], Math.min(a[1], b[1]), Math.min(a[2], b[2])];
}
