/** The numbers of a context's last batch and last transaction. */
export type Numbers = [batch: number, transaction: number];

/**
 * Which of a context's writes a state includes. No write after those numbers has had any effect on the state, so only
 * later ones may be applied to it.
 *
 * Unless the receipt is partial, the state has the whole effect of the writes up to them. A partial one belongs to a
 * state that was put together from several. It vouches only for the persisted data, and only `upTo` its second numbers.
 */
export type Receipt = [context: string, ...Numbers] | [context: string, ...Numbers, upTo: Numbers];

/** Goes wherever the state goes, so that any hub can tell a context which of its writes to send again. */
export class Receipts {
  readonly #byContext = new Map<string, Receipt>();

  constructor(receipts: Iterable<Receipt> = []) {
    for (const receipt of receipts) this.note(receipt);
  }

  of(context: string): Receipt {
    return this.#byContext.get(context) ?? [context, 0, 0];
  }

  /** One with no numbers forgets the context. */
  note(receipt: Receipt): void {
    if (receipt[1] || receipt[2]) this.#byContext.set(receipt[0], receipt);
    else this.#byContext.delete(receipt[0]);
  }

  /** The context's receipt after taking in some data of the state that `other` is for. Undefined if it stays. */
  raisedTo(other: Receipt): Receipt | undefined {
    const own = this.of(other[0]);
    return isAhead(other, own) ? partial(highest(own, other), persistedPart(own)) : undefined;
  }

  list(): Receipt[] {
    return [...this.#byContext.values()];
  }
}

export function isAhead([, batch, transaction]: Receipt, [, otherBatch, otherTransaction]: Receipt): boolean {
  return batch > otherBatch || transaction > otherTransaction;
}

export function isPartial(receipt: Receipt): boolean {
  return receipt.length > 3;
}

export function partial([context, batch, transaction]: Receipt, upTo: Receipt): Receipt {
  return [context, batch, transaction, [upTo[1], upTo[2]]];
}

/** The writes whose whole effect on the persisted data the state is known to have. */
export function persistedPart(receipt: Receipt): Receipt {
  return receipt[3] ? [receipt[0], ...receipt[3]] : receipt;
}

export function highest(a: Receipt, b: Receipt): Receipt {
  return [a[0], Math.max(a[1], b[1]), Math.max(a[2], b[2])];
}

export function lowest(a: Receipt, b: Receipt): Receipt {
  return [a[0], Math.min(a[1], b[1]), Math.min(a[2], b[2])];
}
