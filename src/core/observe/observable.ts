import type { ItemChange } from '../base/arrays.ts';
import { copyRange, difference, replaceRange } from '../base/arrays.ts';
import { ABSENT, isObject, isUnchanged } from '../base/identity.ts';
import type { Id, Kind } from '../base/kinds.ts';
import { hasValueKeys } from '../base/kinds.ts';
import { currentSubscriberKind } from '../signals/signal.ts';
import { isTentative } from '../signals/tentative.ts';
import { finishWrite } from '../signals/write-end.ts';
import { canProxy, readEntry, writeEntry } from './access.ts';
import { mirrorField, unseenFields } from './accessors.ts';
import { isV2Instance, tracedClassOf } from './classes/traced-classes.ts';
import { fieldNotifies, hasTrackFields } from './classes/v1-classes.ts';
import type { FieldStore } from './field-store.ts';
import { Readers } from './readers.ts';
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
}

const isNotV1Notice = (signal: unknown): boolean => signal !== V1_NOTICE;

/** One of the app's objects, with its view, its readers and, if it is shared, its identity in the app. */
export class Observable {
  readonly raw: object;
  readonly kind: Kind;
  /** Set if the view is no proxy, but an object with accessors. */
  readonly instance: object | undefined;
  className = '';
  id: Id | undefined;
  sharing: Sharing | undefined;
  /** All the objects here that stand for one shared object. There are several only after a default has lost. */
  aliasedObjects: Observable[] | undefined;
  tracing: Tracing = Tracing.None;
  /** Whether a device would have given it a V1 proxy. */
  isV1 = false;
  /** Called before the app writes to it, or a transaction reads it. */
  beforeUse: (() => void) | undefined;
  /** Set once an instance that has a proxy has been given accessors too. */
  fields: FieldStore | undefined;
  /** Set in a copy of a Map, which keeps the original keys, if those objects were also copied along with it. */
  keysByCopy: Map<unknown, unknown> | undefined;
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

  /** Of aliased objects, the one that reads give. */
  get primary(): Observable {
    return this.aliasedObjects?.[0] ?? this;
  }

  /** What the app is given: the instance, or the proxy for the kinds that can have one. */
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

  /** Its class decides which of its fields are traced, whoever holds it. */
  get isV2Object(): boolean {
    return this.kind === 'object' && isV2Instance(this.raw);
  }

  /** Every object that stands for this one: raw or view, and the same for its aliased objects. */
  get forms(): object[] {
    return this.withAliased.flatMap((each) => (each.#view ? [each.raw, each.#view] : [each.raw]));
  }

  /** Those to tell of a change, if there are any and it is not one that a transaction may take back. */
  get audience(): Readers | undefined {
    return this.#readers?.isEmpty || (isTentative() && this.sharing?.holds(this)) ? undefined : this.#readers;
  }

  track(signal: unknown): void {
    this.noteRead(signal);
    this.sharing?.notes?.readPart(this, signal);
    if (!currentSubscriberKind()) return;
    this.#readers ??= new Readers();
    this.#readers.track(signal);
  }

  /** A read that only a transaction has to know of. */
  noteRead(signal: unknown): void {
    if (!isTentative()) return;
    this.beforeUse?.();
    this.sharing?.read(this, signal);
  }

  /**
   * Binary data and errors are read unseen, as is a Date by `new Date(date)`. Getting hold of one counts as reading it.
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
    for (const each of this.withAliased) each.applyItems(start, count, items);
  }

  /** Makes an entry so, and marks those who read it. Sends nothing. */
  apply(key: unknown, value: unknown): void {
    const held = this.heldKey(key);
    this.#replace(held, readEntry(this.raw, this.kind, held), value);
  }

  #replace(key: unknown, before: unknown, value: unknown): void {
    const isAddedOrRemoved = before === ABSENT || value === ABSENT;
    if (this.instance && !isAddedOrRemoved) {
      // The app never gets hold of an instance's `raw`, so its fields are sure to be plain and writable.
      (this.raw as Record<string, unknown>)[key as string] = value;
    } else {
      writeEntry(this.raw, this.kind, key, value);
      if (this.instance) mirrorField(this.instance, key as string, value !== ABSENT);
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
    // No accessor sees an instance's keys being listed, so any of its readers may have done that.
    if (isAddedOrRemoved && this.instance) readers.changedWhere(isNotV1Notice, false);
    if (isV1Notice) readers.changed(V1_NOTICE, false);
  }

  /** Makes a range of an array so, and marks those who read it. Sends nothing. */
  applyItems(start: number, count: number, items: unknown[]): void {
    const array = this.raw as unknown[];
    const readers = this.audience;
    const before = readers && copyRange(array, start, start + count);
    replaceRange(array, start, count, items);
    if (before && difference(before, items, isSame)) {
      readers.itemsChanged(start, before, items, array.length, this.isTraced());
    }
  }

  /** Makes an entry the last in order. Sends nothing. */
  moveToEnd(key: unknown): void {
    const held = this.heldKey(key);
    const value = readEntry(this.raw, this.kind, held);
    for (const each of [ABSENT, value]) {
      writeEntry(this.raw, this.kind, held, each);
      if (this.instance) mirrorField(this.instance, key as string, each !== ABSENT);
    }
    for (const signal of [KEYS, ANYTHING]) this.audience?.changed(signal, this.isTraced());
  }

  /** Marks every reader, when it is not known what changed. V1 subscribers are left out. */
  changedSomehow(): void {
    this.#updateDateView();
    this.audience?.changedWhere(isNotV1Notice, this.isTraced() || this.isV2Object);
  }

  /** The app has written to the raw object. Every reader is marked, and what differs will be sent. */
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

  /** Takes in the fields that the instance has gained or lost behind its accessors' back. */
  absorbFields(): void {
    const { instance, raw } = this;
    if (!instance) return;
    // The items of an Array subclass are no fields.
    const unseen = unseenFields(instance, raw, (name) => !Array.isArray(instance) || this.isTraced(name));
    for (const [name, value] of unseen) {
      // As on a device, a traced field cannot be deleted.
      const stays = value === ABSENT && this.isTraced(name);
      if (!stays) this.apply(name, value);
      mirrorField(instance, name, stays || value !== ABSENT);
    }
    if (unseen.length) this.sharing?.recheck(this);
  }
}
