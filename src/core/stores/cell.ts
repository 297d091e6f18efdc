import { BusinessError, ErrorCode } from '../errors.ts';
import { viewOf } from '../observed/observable.ts';
import { observableOf, V1_NOTICE } from '../observed/registry.ts';
import { finishWrite, isTracking, Signal } from '../reactivity/signal.ts';
import { isObject, isUnchanged } from '../values/identity.ts';

/** The store that a cell is a key of. */
export interface CellOwner {
  /** Hears of a write first, and throws to refuse it. Returns the value to hold. */
  accept(cell: Cell, value: unknown, isChange: boolean): unknown;
  subscribersChanged(cell: Cell): void;
}

/** The value of one key. It outlives the key's deletion for the sake of the refs that hold it. */
export class Cell {
  readonly key: string;
  owner: CellOwner | undefined;
  /** An object is held as its proxy. */
  value: unknown;
  subscribers = 0;
  readonly #signal = new Signal();

  constructor(key: string, value: unknown, owner?: CellOwner) {
    this.key = key;
    this.value = viewOf(value);
    this.owner = owner;
  }

  get(): unknown {
    if (isTracking()) {
      this.#signal.track();
      observableOf(this.value)?.trackIfUnproxied();
    }
    return this.value;
  }

  /** Reads the value as a V1 subscriber does, who also hears of changes to its first level. */
  getAsSubscriber(): unknown {
    observableOf(this.value)?.track(V1_NOTICE);
    return this.get();
  }

  set(value: unknown): void {
    checkStorable(this.key, value);
    // As on a device, a raw object is a change even when the cell holds that very object.
    const isChange =
      !isUnchanged(this.value, value) || (isObject(value) && (observableOf(value)?.raw ?? value) === value);
    const wanted = isChange ? value : this.value;
    const accepted = this.owner ? this.owner.accept(this, wanted, isChange) : wanted;
    if (isChange) this.show(accepted);
    finishWrite();
  }

  /** Holds `value` and marks the readers, with no word to the owner. */
  show(value: unknown): void {
    this.value = viewOf(value);
    this.#signal.changed();
  }

  countSubscriber(step: 1 | -1): void {
    this.subscribers += step;
    if (this.subscribers === (step === 1 ? 1 : 0)) this.owner?.subscribersChanged(this);
  }
}

export function checkStorable(key: string, value: unknown): void {
  const type = typeof value;
  if (type !== 'function' && type !== 'symbol' && type !== 'bigint') return;
  const remedy = type === 'symbol' ? 'Store a string instead.' : 'Store an object that has it as a field.';
  throw new BusinessError(
    ErrorCode.UnsupportedValue,
    `The key ${JSON.stringify(key)} cannot hold a ${type} as its value. ${remedy}`,
  );
}
