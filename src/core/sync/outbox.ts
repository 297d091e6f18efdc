import type { Batch } from './batch.ts';

/** The batches that have been sent and not yet confirmed. They are numbered from 1, whichever hub they go to. */
export class Outbox {
  batches: Batch[] = [];
  /** The length of all their operations, which is what a rebase costs. */
  size = 0;
  /** The number of the last that was confirmed. */
  confirmed = 0;
  /** Set while there is a hub. */
  send: ((number: number, batch: Batch) => void) | undefined;

  get sent(): number {
    return this.confirmed + this.batches.length;
  }

  add(batch: Batch): void {
    this.batches.push(batch);
    this.size += batch.operations.length;
    this.send?.(this.sent, batch);
  }

  /** Gives the oldest. */
  confirm(): Batch {
    const batch = this.batches.shift() as Batch;
    this.confirmed++;
    this.size -= batch.operations.length;
    return batch;
  }

  confirmUpTo(number: number): Batch[] {
    const batches = this.batches.splice(0, number - this.confirmed);
    this.confirmed += batches.length;
    for (const { operations } of batches) this.size -= operations.length;
    return batches;
  }

  /** When they are added again they get the same numbers. */
  takeBack(): Batch[] {
    this.size = 0;
    return this.batches.splice(0);
  }

  undo(): void {
    for (const batch of this.batches.toReversed()) batch.undo();
  }
}
