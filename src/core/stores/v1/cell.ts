import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { isObject, isUnchanged } from '../../base/identity.ts';
import { isV2Instance } from '../../observe/classes/traced-classes.ts';
import { isContextBound } from '../../observe/context-bound.ts';
import { Tracing } from '../../observe/observable.ts';
import { observableOf } from '../../observe/registry.ts';
import { V1_NOTICE } from '../../observe/signal-names.ts';
import { viewOf } from '../../observe/views/factory.ts';
import { isTracking, Signal, subscribesToStores } from '../../signals/signal.ts';
import { finishWrite } from '../../signals/write-end.ts';
import type { CellStore } from './cell-store.ts';

/** The value of one key. It outlives the key's deletion, because refs may still hold it. */
export class Cell {
  readonly key: string;
  owner: CellStore | undefined;
  /** An object is held as its proxy. */
  value: unknown;
  subscribers = 0;
  /** Set to refuse writes, once the key's creation has been rolled back or its data has been erased. */
  refuse: ((key: string) => never) | undefined;
  #signal: Signal | undefined;
  /** The store that made this cell. Unlike `owner`, it stays set after the key is deleted. */
  readonly #home: CellStore | undefined;

  constructor(key: string, value: unknown, owner?: CellStore) {
    this.key = key;
    this.value = viewOf(value);
    this.owner = this.#home = owner;
  }

  get(): unknown {
    this.owner?.wasRead(this.key);
    if (isTracking()) {
      if (subscribesToStores()) {
        this.#signal ??= new Signal();
        this.#signal.track();
      }
      this.owner?.noteRead(this.key);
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
    this.refuse?.(this.key);
    checkStorable(this.key, value);
    // As on a device, a raw object is a change even when the cell holds that very object.
    const isRaw = isObject(value) && (observableOf(value)?.raw ?? value) === value && !isContextBound(value);
    const isChange = !isUnchanged(this.value, value) || isRaw;
    const wanted = isChange ? value : this.value;
    const accepted = this.owner ? this.owner.accept(this, wanted, isChange) : wanted;
    if (isChange) this.replaceValue(accepted);
    finishWrite();
  }

  /**
   * Call after a rollback. If the scope had deleted the key and created it again, the key still exists and is usable.
   */
  markIfRolledBack(): void {
    this.refuse = this.owner ? undefined : refuseRolledBack;
  }

  /** Takes `value` and notifies the readers, without telling the owner. */
  replaceValue(value: unknown): void {
    this.value = viewOf(value);
    if (this.#signal && !this.#home?.scope) this.#signal.changed();
  }
}

export function refuseRolledBack(key: string): never {
  throw new BusinessError(
    ErrorCode.HandleReleased,
    `This handle comes from a run of a transaction that created ${JSON.stringify(key)} and was taken back. ` +
      'Make the handle before the transaction, or anew in each run.',
  );
}

export function checkStorable(key: string, value: unknown): void {
  const refusal = refusalOf(value);
  if (!refusal) return;
  throw new BusinessError(ErrorCode.UnsupportedValue, `The key ${JSON.stringify(key)} cannot hold ${refusal}`);
}

function refusalOf(value: unknown): string | undefined {
  const type = typeof value;
  if (type === 'symbol') return 'a symbol as its value. Store a string instead.';
  if (type === 'function' || type === 'bigint') {
    return `a ${type} as its value. Store an object that has it as a field.`;
  }
  const observable = observableOf(value);
  // An object that a V1 key already holds is accepted, even if its class has since turned out to be a V2 class.
  if (!isObject(value) || observable?.isV1) return undefined;
  if (isV2Instance(value)) return 'an @ObservedV2 instance. Use AppStorageV2.connect for it.';
  const isV2Proxy = observable?.tracing === Tracing.Deep && value !== observable.raw;
  return isV2Proxy ? 'a makeObserved proxy. Store UIUtils.getTarget of it, or use AppStorageV2.' : undefined;
}
