import { copyRange, type Difference, type ItemChange, patchedItem, replaceRange } from '../base/arrays.ts';
import { ABSENT, isObject, isUnchanged } from '../base/identity.ts';
import { hasValueKeys, type Id, type Kind } from '../base/kinds.ts';
import { currentSubscriberKind } from '../signals/signal.ts';
import { isTentative } from '../signals/tentative.ts';
import { finishWrite } from '../signals/write-end.ts';
import { canProxy, readEntry, writeEntry } from './access.ts';
import { isV2Instance, tracedClassOf } from './classes/traced-classes.ts';
import { fieldNotifies, hasTrackFields } from './classes/v1-classes.ts';
import type { FieldStore } from './field-store.ts';
import { Readers } from './readers.ts';
import type { Recorder } from './recorder.ts';
import { dateViews, identityOf, isSame, observableOf, observables, targetOf } from './registry.ts';
import type { Sharing } from './sharing.ts';
import { ANYTHING, KEYS, V1_NOTICE } from './signal-names.ts';

/** How much of an object V2 observes, apart from the @Trace fields of its class. */
export enum Tracing {
  None,
  /** The contents of a collection or Date that was read through a @Trace field. */
  Contents,
  /** The first level of a V1 object, and of the V1 objects in it, as `enableV2Compatibility` asks. */
  Compatible,
  /** Everything at any depth, as `makeObserved` asks. */
  Deep,
}

/** Makes what the app reads through. `views/factory.ts` implements it; writes never call it. */
export interface ViewFactory {
  /** Called once for each object, when its view is first needed. */
  createView(observable: Observable): object;
  /** What the app gets when it reads `child` from the entry `key` of `holder`. */
  exposeChild(holder: Observable, child: object, key: unknown): unknown;
  /** These two are for V2 instances alone, so that an app without any does not ship them. See `views/instances.ts`. */
  mirrorField?(instance: object, name: string, isPresent: boolean): void;
  absorbFields?(observable: Observable): void;
}

const isNotV1Notice = (signal: unknown): boolean => signal !== V1_NOTICE;

/**
 * The record kept for each observed object: the raw object, the view through which the app uses it, its observers and,
 * if it is shared, its id.
 *
 * A write goes from a proxy handler or an accessor to `put` or `putItems`. These pass it to `sharing`, and then apply
 * it. A change from another context comes straight to `apply` or `applyItems`.
 */
export class Observable {
  /** Holds the data. Using it directly tracks nothing and notifies no observer. */
  readonly raw: object;
  readonly kind: Kind;
  /** Set for a V2 instance, whose view is the instance itself, with accessors onto `raw`. */
  readonly instance: object | undefined;
  /** The class name that the object arrived with, which is kept even if that class is not loaded here. */
  className = '';
  id: Id | undefined;
  /** Set once the object is under a shared store. */
  sharing: Sharing | undefined;
  /**
   * Set when several objects in this context are aliases for one node. It lists them all, and each gets every write.
   */
  aliasedObjects: Observable[] | undefined;
  tracing: Tracing = Tracing.None;
  /** Whether a device would have given it a V1 proxy. */
  isV1 = false;
  /** Called before each write by the app, and before each read in a write scope. */
  beforeUse: (() => void) | undefined;
  /** Set once a proxied instance is also observed in place (see `views/in-place.ts`). */
  fields: FieldStore | undefined;
  /** In a deep copy of a Map, which keeps the original keys: leads from the copy of a key to that key. */
  keysByCopy: Map<unknown, unknown> | undefined;
  /** Set once its changes have been recorded. From then on all that is under it is observed, as under a shared one. */
  recorders: Recorder[] | undefined;
  readonly #views: ViewFactory;
  #view: object | undefined;
  #readers: Readers | undefined;

  constructor(raw: object, kind: Kind, views: ViewFactory, instance?: object) {
    this.raw = raw;
    this.kind = kind;
    this.#views = views;
    this.instance = this.#view = instance;
  }

  get withAliased(): Observable[] {
    return this.aliasedObjects ?? [this];
  }

  /** The one alias that reads return, so that the app sees a single identity. */
  get primary(): Observable {
    return this.aliasedObjects?.[0] ?? this;
  }

  /** What the app is given: the V2 instance, a proxy, or the raw object for a kind that cannot have a proxy. */
  get view(): object {
    if (this.#view || !canProxy(this.kind)) return this.#view ?? this.raw;
    this.#view = this.#views.createView(this);
    observables.set(this.#view, this);
    return this.#view;
  }

  /** The app's own object, with no proxy. */
  get target(): object {
    return this.instance ?? this.raw;
  }

  /** A V2 object's class alone decides which fields are traced. Its holder's `tracing` does not pass to it. */
  get isV2Object(): boolean {
    return this.kind === 'object' && isV2Instance(this.raw);
  }

  /** Every object by which the app may refer to this one: the raw object and the view, of each alias. */
  get forms(): object[] {
    return this.withAliased.flatMap((each) => (each.#view ? [each.raw, each.#view] : [each.raw]));
  }

  /** The observers to notify of a change. Undefined for a tentative write to a shared object: it may be rolled back. */
  get audience(): Readers | undefined {
    return this.#readers?.isEmpty || (isTentative() && this.sharing?.holds(this)) ? undefined : this.#readers;
  }

  /** Records a read of the entry, or the part of the object, that `signal` names. */
  track(signal: unknown): void {
    this.noteRead(signal);
    this.sharing?.notes?.readPart(this, signal);
    if (!currentSubscriberKind()) return;
    this.#readers ??= new Readers();
    this.#readers.track(signal);
  }

  /** Records a read for the open write scope alone, and subscribes no observer. */
  noteRead(signal: unknown): void {
    if (!isTentative()) return;
    this.beforeUse?.();
    this.sharing?.read(this, signal);
  }

  /**
   * No proxy sees reads of binary data or errors, or `new Date(date)`. So getting such an object counts as reading it.
   */
  trackIfUnproxied(): void {
    if (this.kind === 'date' || !canProxy(this.kind)) this.track(ANYTHING);
  }

  /** Whether a device would observe a change to that entry in V2. */
  isTraced(key?: unknown): boolean {
    return this.tracing !== Tracing.None || (this.kind === 'object' && tracedClassOf(this.raw).fields.has(key));
  }

  /** The value of an entry as the app should get it: an object that is observed there is replaced with its view. */
  expose(value: unknown, key?: unknown): unknown {
    return isObject(value) ? this.#views.exposeChild(this, value, key) : value;
  }

  /** A Map key or Set member in the form, raw or proxy, in which this collection holds it. */
  heldKey(key: unknown): unknown {
    const other = hasValueKeys(this.kind) ? observableOf(key) : undefined;
    const held = other?.forms.find((form) => readEntry(this.raw, this.kind, form) !== ABSENT);
    // Other contexts know nothing of the copies, so a shared Map must take them for different keys.
    return held ?? (this.keysByCopy && !this.sharing ? this.keysByCopy.get(targetOf(key)) : undefined) ?? key;
  }

  /** The app writes an entry, or removes it with ABSENT. */
  put(key: unknown, value: unknown): void {
    this.beforeUse?.();
    const held = this.heldKey(key);
    const before = readEntry(this.raw, this.kind, held);
    const wanted = isUnchanged(before, value) ? before : value;
    if (this.sharing) {
      const accepted = this.sharing.put(this, key, wanted);
      for (const each of this.withAliased) each.apply(key, accepted);
    } else {
      this.#replace(held, before, wanted);
    }
  }

  /** The app changes an array's items. */
  putItems(change: ItemChange, start: number, count: number, items: unknown[]): void {
    this.sharing?.putItems(this, change, start, count, items);
    for (const each of this.withAliased) each.applyItems([{ start, count, items }]);
  }

  /** Sets or removes an entry and notifies its observers, but does not send the change. */
  apply(key: unknown, value: unknown): void {
    const held = this.heldKey(key);
    this.#replace(held, readEntry(this.raw, this.kind, held), value);
  }

  #replace(key: unknown, before: unknown, value: unknown): void {
    if (this.recorders) for (const each of this.recorders) each.record(key);
    const isAddedOrRemoved = before === ABSENT || value === ABSENT;
    if (this.instance && !isAddedOrRemoved) {
      // Plain assignment is safe: the app cannot reach an instance's `raw`, so it cannot have redefined the field.
      (this.raw as Record<string, unknown>)[key as string] = value;
    } else {
      writeEntry(this.raw, this.kind, key, value);
      if (this.instance) this.mirrorField(key as string, value !== ABSENT);
      else this.#updateDateView();
    }
    const readers = this.audience;
    if (readers && !isSame(before, value)) this.#entryChanged(readers, key, value, isAddedOrRemoved);
  }

  #updateDateView(): void {
    if (this.kind !== 'date' || !this.#view || !dateViews.has(this.#view)) return;
    writeEntry(this.#view, 'date', 'time', readEntry(this.raw, 'date', 'time'));
  }

  #entryChanged(readers: Readers, key: unknown, value: unknown, isAddedOrRemoved: boolean): void {
    // A device does not see the `delete` operator.
    const isSeen = this.kind !== 'object' || value !== ABSENT;
    const isTraced = isSeen && readers.hasMonitors && this.isTraced(key);
    const isV1Notice = isSeen && this.isV1 && fieldNotifies(this.raw, this.kind, key);
    // A page that holds an object with @Track fields follows each field by itself.
    readers.changed(identityOf(key), isTraced || (isV1Notice && readers.hasV1Subscriber && hasTrackFields(this.raw)));
    readers.changed(ANYTHING, isTraced);
    if (isAddedOrRemoved) readers.changed(KEYS, isTraced);
    // Listing an instance's keys runs no accessor, so notify every reader in case it depends on the keys.
    if (isAddedOrRemoved && this.instance) readers.changedWhere(isNotV1Notice, false);
    if (isV1Notice) readers.changed(V1_NOTICE, false);
  }

  /**
   * Replaces ranges of an array, from the first to the last, but does not send the change. Observers hear of the net
   * effect, so a removal here and an insertion there is no change of length.
   */
  applyItems(edits: Difference<unknown>[]): void {
    const array = this.raw as unknown[];
    const { length } = array;
    const readers = this.audience;
    const undo: Difference<unknown>[] = [];
    let end = 0;
    for (const { start, count, items } of edits) {
      if (readers) undo.push({ start, count: items.length, items: copyRange(array, start, start + count) });
      if (this.recorders) for (const each of this.recorders) each.record(start, count, items);
      replaceRange(array, start, count, items);
      end = start + items.length;
    }
    if (!readers) return;
    const isResized = array.length !== length;
    const differs = (index: number): boolean => isResized || !isSame(patchedItem(array, undo, index), array[index]);
    let { start } = edits[0];
    if (isResized) end = Math.max(length, array.length);
    while (start < end && !differs(start)) start++;
    if (start < end) readers.itemsChanged(start, end, differs, isResized, this.isTraced());
  }

  /** Moves an entry to the end of the iteration order, but does not send the change. */
  moveToEnd(key: unknown): void {
    const held = this.heldKey(key);
    const value = readEntry(this.raw, this.kind, held);
    for (const each of [ABSENT, value]) {
      writeEntry(this.raw, this.kind, held, each);
      this.mirrorField(key as string, each !== ABSENT);
    }
    for (const signal of [KEYS, ANYTHING]) this.audience?.changed(signal, this.isTraced());
  }

  /** Notifies every observer but the V1 subscribers, for when it is not known which entries changed. */
  changedSomehow(): void {
    if (this.recorders) for (const each of this.recorders) each.record(ANYTHING);
    this.#updateDateView();
    this.audience?.changedWhere(isNotV1Notice, this.isTraced() || this.isV2Object);
  }

  /** The app has written to the raw object. Notifies every observer, and has `sharing` find and send the difference. */
  changedUnseen(): void {
    this.sharing?.recheck(this);
    this.changedSomehow();
    this.audience?.changed(V1_NOTICE, false);
  }

  /** Ends a method call. A device reports some calls, to V1 or V2 observers, whether or not they altered anything. */
  finishCall(tells: { v1: boolean; v2: boolean }): void {
    if (tells.v1) this.audience?.changed(V1_NOTICE, false);
    if (tells.v2) this.audience?.tracedChanged(ANYTHING, this.isTraced());
    finishWrite();
  }

  /** Brings `raw` up to date with the fields that were added to a V2 instance, or deleted, without an accessor. */
  absorbFields(): void {
    this.#views.absorbFields?.(this);
  }

  /** Gives a V2 instance the accessor for a field, or takes it away. */
  mirrorField(name: string, isPresent: boolean): void {
    this.#views.mirrorField?.(this.instance as object, name, isPresent);
  }
}
