/**
 * The numbers of a context's last batch and last transaction that a state includes. `isPartial` marks one that was read
 * from the disk, which has only the persisted part of them.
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

  list(): Receipt[] {
    return [...this.#byContext.values()];
  }
}

export function isAhead([, batch, transaction]: Receipt, [, otherBatch, otherTransaction]: Receipt): boolean {
  return batch > otherBatch || transaction > otherTransaction;
}
