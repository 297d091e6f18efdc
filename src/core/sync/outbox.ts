import type { Batch } from './batch.ts';

/** The batches that the hub has yet to confirm. They are numbered from 1, whichever hub they go to. */
export class Outbox {
  readonly batches: Batch[] = [];
  /** The length of all their operations, which is what a rebase costs. */
  size = 0;
  /** The number of the last batch that was confirmed. */
  confirmed = 0;

  /** The number of the last batch that was added. */
  get sent(): number {
    return this.confirmed + this.batches.length;
  }

  add(batch: Batch): void {
    this.batches.push(batch);
    this.size += batch.operations.length;
  }

  /** Removes the oldest batch, and returns it. */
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

  /** Call while the batches are undone. The new batch takes the number of the old. */
  replaceFirst(batch: Batch): void {
    this.size += batch.operations.length - this.batches[0].operations.length;
    this.batches[0] = batch;
  }

  /** Only for a batch that was never sent, since its number is used again. */
  dropLastIfEmpty(): void {
    if (this.batches.at(-1)?.operations.length === 0) this.batches.pop();
  }
}
