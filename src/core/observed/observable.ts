import { finishWrite, isTracking, SignalMap } from '../reactivity/signal.ts';
import { copyRange, difference, replaceRange } from '../values/arrays.ts';
import { ABSENT, isObject, isUnchanged } from '../values/identity.ts';
import { canProxy, kindOf, readEntry, writeEntry } from '../values/kinds.ts';
import { hasValueKeys, type Id, type Kind } from '../values/wire.ts';
import { ArrayHandler } from './array-handler.ts';
import { CollectionHandler } from './collection-handler.ts';
import { createDateView, isDateView } from './date-view.ts';
import { ObjectHandler } from './object-handler.ts';
import { ANYTHING, fieldNotifies, identityOf, isSame, KEYS, observableOf, observables, V1_NOTICE } from './registry.ts';

/** What a change to an array means, which decides how it merges with concurrent ones. */
export type ItemChange = 'splice' | 'assign' | 'reorder';

/** Sends a shared object's writes to the other contexts. It hears of each first, and throws to refuse it. */
export interface Sharing {
  /** Returns the value to store, which differs from `value` if that had to be copied. */
  put(target: Observable, key: unknown, value: unknown): unknown;
  /** May swap entries of `items` for copies. */
  putItems(target: Observable, change: ItemChange, start: number, count: number, items: unknown[]): void;
  /** When the run ends, sends whatever was written under `target` without going through a proxy. */
  recheck(target: Observable): void;
}

/** One of the app's objects, with its proxy, its signals and, if it is shared, its identity in the app. */
export class Observable {
  readonly raw: object;
  readonly kind: Kind;
  className = '';
  id: Id | undefined;
  sharing: Sharing | undefined;
  /** All the objects here that stand for one shared object. There are several only after a default has lost. */
  twins: Observable[] | undefined;
  #proxy: object | undefined;
  #signals: SignalMap | undefined;

  constructor(raw: object, kind: Kind) {
    this.raw = raw;
    this.kind = kind;
  }

  get withTwins(): Observable[] {
    return this.twins ?? [this];
  }

  /** Of twins, the one that reads give. */
  get primary(): Observable {
    return this.twins?.[0] ?? this;
  }

  /** What the app is given: the proxy, for the kinds that can have one. */
  get view(): object {
    if (this.#proxy || !canProxy(this.kind)) return this.#proxy ?? this.raw;
    const Handler = this.kind === 'object' ? ObjectHandler : this.kind === 'array' ? ArrayHandler : CollectionHandler;
    this.#proxy = this.#isPlainDate ? createDateView(this.raw as Date) : new Proxy(this.raw, new Handler(this));
    observables.set(this.#proxy, this);
    return this.#proxy;
  }

  get #isPlainDate(): boolean {
    return this.kind === 'date' && Object.getPrototypeOf(this.raw) === Date.prototype;
  }

  track(signal: unknown): void {
    if (!isTracking()) return;
    this.#signals ??= new SignalMap();
    this.#signals.track(signal);
  }

  get isWatched(): boolean {
    return (this.#signals?.size ?? 0) > 0;
  }

  /** Every object that stands for this one: raw or proxy, and the same for its twins. */
  get forms(): object[] {
    return this.withTwins.flatMap((each) => (each.#proxy ? [each.raw, each.#proxy] : [each.raw]));
  }

  /** Binary data and errors are read unseen, as is a Date by `new Date(date)`. Getting hold of one counts as reading it. */
  trackIfUnproxied(): void {
    if (this.kind === 'date' || !canProxy(this.kind)) this.track(ANYTHING);
  }

  /** A nested value as the app should get it: a shared object is observed at every depth, others at the first. */
  expose(value: unknown): unknown {
    if (!this.sharing || !isObject(value)) return value;
    const child = observableFor(value);
    if (!child) return value;
    child.sharing ??= this.sharing;
    child.trackIfUnproxied();
    return child.primary.view;
  }

  /** A Map key or Set member in the form, raw or proxy, in which this collection holds it. */
  heldKey(key: unknown): unknown {
    const other = hasValueKeys(this.kind) ? observableOf(key) : undefined;
    return other?.forms.find((form) => readEntry(this.raw, this.kind, form) !== ABSENT) ?? key;
  }

  /** The app writes an entry, or removes it with ABSENT. */
  put(key: unknown, value: unknown): void {
    const before = readEntry(this.raw, this.kind, this.heldKey(key));
    const wanted = isUnchanged(before, value) ? before : value;
    const accepted = this.sharing ? this.sharing.put(this, key, wanted) : wanted;
    for (const each of this.withTwins) each.show(key, accepted);
  }

  /** The app changes an array's items. */
  putItems(change: ItemChange, start: number, count: number, items: unknown[]): void {
    this.sharing?.putItems(this, change, start, count, items);
    for (const each of this.withTwins) each.showItems(start, count, items);
  }

  /** Makes an entry so, and marks those who read it. Sends nothing. */
  show(key: unknown, value: unknown): void {
    const held = this.heldKey(key);
    const before = readEntry(this.raw, this.kind, held);
    writeEntry(this.raw, this.kind, held, value);
    this.#updateDateView();
    const signals = this.#signals;
    if (!signals || isSame(before, value)) return;
    signals.changed(identityOf(key));
    signals.changed(ANYTHING);
    if (before === ABSENT || value === ABSENT) signals.changed(KEYS);
    // A device does not see the `delete` operator.
    if (this.kind !== 'object' || (value !== ABSENT && fieldNotifies(this.raw, key))) signals.changed(V1_NOTICE);
  }

  /** Makes a range of an array so, and marks those who read it. Sends nothing. */
  showItems(start: number, count: number, items: unknown[]): void {
    const array = this.raw as unknown[];
    const signals = this.#signals;
    const before = signals && copyRange(array, start, start + count);
    replaceRange(array, start, count, items);
    if (!before || !difference(before, items, isSame)) return;
    if (count === items.length) {
      for (let i = 0; i < count; i++) if (!isSame(before[i], items[i])) signals.changed(String(start + i));
    } else {
      const end = Math.max(array.length, array.length + count - items.length);
      if (signals.size < end - start)
        signals.changedWhere((name) => typeof name === 'string' && Number(name) >= start && Number(name) < end);
      else for (let index = start; index < end; index++) signals.changed(String(index));
      signals.changed('length');
      signals.changed(KEYS);
    }
    signals.changed(ANYTHING);
    signals.changed(V1_NOTICE);
  }

  /** Marks those who read `signal`, for a change that was made to the raw object. */
  changed(signal: unknown): void {
    this.#signals?.changed(signal);
  }

  /** Marks every reader, when it is not known what changed. V1 subscribers are left out. */
  changedSomehow(): void {
    this.#updateDateView();
    this.#signals?.changedWhere((signal) => signal !== V1_NOTICE);
  }

  /** Ends a method call of the kind that a device reports whether or not it altered anything. */
  finishCall(): void {
    this.changed(V1_NOTICE);
    finishWrite();
  }

  #updateDateView(): void {
    if (this.kind === 'date' && isDateView(this.#proxy))
      writeEntry(this.#proxy, 'date', 'time', readEntry(this.raw, 'date', 'time'));
  }
}

export function observe(raw: object, kind: Kind): Observable {
  let observable = observables.get(raw);
  if (!observable) {
    observable = new Observable(raw, kind);
    observables.set(raw, observable);
  }
  return observable;
}

/** Undefined for primitives and for the kinds that cannot be observed. */
function observableFor(value: unknown): Observable | undefined {
  if (!isObject(value)) return undefined;
  const known = observables.get(value);
  if (known) return known;
  const kind = kindOf(value);
  return kind && canProxy(kind) ? observe(value, kind) : undefined;
}

/** A value as a store holds it. */
export function viewOf(value: unknown): unknown {
  return observableFor(value)?.primary.view ?? value;
}
