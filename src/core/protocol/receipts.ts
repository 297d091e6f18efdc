/**
 * The numbers of a context's last batch and last transaction that a state includes. `isPartial` if it has only some of
 * their effect, such as that on the keys which were saved.
 */
export type Receipt = [context: string, batch: number, transaction: number, isPartial?: boolean];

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

  /** The context's receipt with the part of a state added that `other` is for. Undefined if that adds nothing. */
  raisedTo(other: Receipt): Receipt | undefined {
    const [context, batch, transaction] = this.of(other[0]);
    if (!isAhead(other, [context, batch, transaction])) return undefined;
    return [context, Math.max(batch, other[1]), Math.max(transaction, other[2]), true];
  }

  list(): Receipt[] {
    return [...this.#byContext.values()];
  }
}

export function isAhead([, batch, transaction]: Receipt, [, otherBatch, otherTransaction]: Receipt): boolean {
  return batch > otherBatch || transaction > otherTransaction;
}
