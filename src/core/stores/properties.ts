import { BusinessError, ErrorCode } from '../errors.ts';
import { beforeWriteReturns, Observer } from '../reactivity/signal.ts';
import { deepCopy } from '../values/deep-copy.ts';
import { Cell } from './cell.ts';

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
  #release: (() => void) | undefined;

  /** Subscribes to `source`, but reads and writes `cell`. */
  constructor(source: Cell, cell: Cell, onRelease?: () => void) {
    super(cell);
    source.countSubscriber(1);
    this.#release = () => {
      onRelease?.();
      source.countSubscriber(-1);
    };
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
    this.#release?.();
    this.#release = undefined;
  }

  #checkHeld(): void {
    if (this.#release) return;
    throw new BusinessError(
      ErrorCode.HandleReleased,
      `This link or prop of ${JSON.stringify(this.info())} was released by aboutToBeDeleted. Make a new one.`,
    );
  }
}

const refs = new WeakMap<Cell, AbstractProperty<unknown>>();

/** A cell has one ref. */
export function refTo<T>(cell: Cell): AbstractProperty<T> {
  if (!refs.has(cell)) refs.set(cell, new Ref(cell));
  return refs.get(cell) as AbstractProperty<T>;
}

export function linkTo<T>(cell: Cell): SubscribedAbstractProperty<T> {
  return new Subscription(cell, cell);
}

/** A prop has a cell of its own, which takes a new deep copy each time that the source notifies. */
export function propOf<T>(source: Cell): SubscribedAbstractProperty<T> {
  const copy = new Cell(source.key, undefined);
  const observer = new Observer(() => beforeWriteReturns(refresh));
  function refresh(): void {
    if (!observer.stopped) copy.show(deepCopy(observer.track(() => source.getAsSubscriber())));
  }
  refresh();
  return new Subscription(source, copy, () => observer.stop());
}
