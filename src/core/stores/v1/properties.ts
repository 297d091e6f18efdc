import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import { observableOf } from '../../observe/registry.ts';
import { trackAllUnder } from '../../observe/track-all.ts';
import { deepCopy } from '../../observe/views/deep-copy.ts';
import { Observer } from '../../signals/signal.ts';
import { isTentative } from '../../signals/tentative.ts';
import { beforeWriteReturns } from '../../signals/write-end.ts';
import { Cell, refuseRolledBack } from './cell.ts';

/** A reference to one key of AppStorage or a LocalStorage. It needs no releasing, and does not keep the key alive. */
export interface AbstractProperty<T> {
  get(): T;
  set(newValue: T): void;
  /** The key's name. */
  info(): string;
}

/** A link or a prop. Until it is released, its key cannot be deleted. */
export interface SubscribedAbstractProperty<T> extends AbstractProperty<T> {
  /** Ends the subscription. After this, `get` and `set` throw. */
  aboutToBeDeleted(): void;
}

class Ref<T> implements AbstractProperty<T> {
  readonly #cell: Cell;

  constructor(cell: Cell) {
    this.#cell = cell;
    keepAsIs('AbstractProperty', this);
  }

  get(): T {
    return this.#cell.get() as T;
  }

  set(newValue: T): void {
    this.#cell.set(newValue);
  }

  info(): string {
    return this.#cell.key;
  }
}

class Subscription<T> extends Ref<T> implements SubscribedAbstractProperty<T> {
  readonly #source: Cell;
  #isHeld = false;
  /** False only after `aboutToBeDeleted`. A handle that a rollback has released subscribes again on its next use. */
  #isWanted = true;

  /** Subscribes to `source`, once `hold` is called, but reads and writes `cell`. */
  constructor(source: Cell, cell: Cell) {
    super(cell);
    this.#source = source;
  }

  override get(): T {
    this.#checkHeld();
    return super.get();
  }

  override set(newValue: T): void {
    this.#checkHeld();
    super.set(newValue);
  }

  aboutToBeDeleted(): void {
    if (this.#isHeld) this.hold(false);
    else this.#isWanted = false;
  }

  hold(isHeld: boolean): this {
    const redo = (): void => {
      this.#isWanted = isHeld;
      this.setHeld(isHeld);
      this.#source.owner?.subscribersChanged(this.#source);
    };
    const undo = (): void => {
      this.#isWanted = true;
      this.setHeld(!isHeld);
    };
    this.#source.owner?.scope?.addEffect({ undo, redo });
    redo();
    return this;
  }

  protected setHeld(isHeld: boolean): void {
    this.#source.subscribers += Number(isHeld) - Number(this.#isHeld);
    this.#isHeld = isHeld;
  }

  #checkHeld(): void {
    if (!this.#isHeld && this.#isWanted) {
      if (!this.#source.owner) refuseRolledBack(this.info());
      this.hold(true);
    }
    if (this.#isHeld) return;
    throw new BusinessError(
      ErrorCode.HandleReleased,
      `This link or prop of ${JSON.stringify(this.info())} was released by aboutToBeDeleted. Make a new one.`,
    );
  }
}

/** A prop has a cell of its own, which takes a new deep copy each time that the source notifies. */
class Prop<T> extends Subscription<T> {
  readonly #source: Cell;
  readonly #copy: Cell;
  #observer: Observer | undefined;
  #isOverridden = false;

  constructor(source: Cell, copy = new Cell(source.key, undefined)) {
    super(source, copy);
    this.#source = source;
    this.#copy = copy;
  }

  override get(): T {
    const copy = super.get();
    if (!this.#isOverridden && !isTentative()) this.#source.owner?.wasRead(this.#source.key);
    if (!isTentative() || this.#isOverridden) return copy;
    // Tentative writes do not refresh the copy, and the write scope has to see this read. So read the source.
    const value = this.#source.get();
    const observable = observableOf(value);
    if (observable) trackAllUnder(observable);
    return deepCopy(value) as T;
  }

  override set(newValue: T): void {
    super.set(newValue);
    this.#isOverridden = true;
  }

  protected override setHeld(isHeld: boolean): void {
    super.setHeld(isHeld);
    this.#observer?.stop();
    this.#observer = isHeld ? new Observer(() => beforeWriteReturns(() => this.#refresh())) : undefined;
    this.#refresh();
  }

  #refresh(): void {
    if (!this.#observer) return;
    this.#isOverridden = false;
    this.#copy.replaceValue(deepCopy(this.#observer.track(() => this.#source.getAsSubscriber())));
  }
}

const refs = new WeakMap<Cell, AbstractProperty<unknown>>();

/** A cell has one ref. */
export function refTo<T>(cell: Cell): AbstractProperty<T> {
  if (!refs.has(cell)) refs.set(cell, new Ref(cell));
  return refs.get(cell) as AbstractProperty<T>;
}

export function linkTo<T>(cell: Cell): SubscribedAbstractProperty<T> {
  return new Subscription<T>(cell, cell).hold(true);
}

export function propOf<T>(source: Cell): SubscribedAbstractProperty<T> {
  return new Prop<T>(source).hold(true);
}
