import { BusinessError, ErrorCode, refuseErased } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import { checkRoomForKey } from '../../base/limits.ts';
import { keyPath } from '../../base/paths.ts';
import { ignore } from '../../base/waiting.ts';
import type { Bindings } from '../../binding/bindings.ts';
import type { Context } from '../../binding/context.ts';
import { DefaultValue, reaffirm, standsInForSaved } from '../../binding/default-value.ts';
import { type EncodeOptions, type Encoder, needsNoCheck } from '../../binding/encoder.ts';
import type { Part } from '../../binding/plugins.ts';
import { SharedKeys } from '../../binding/shared-keys.ts';
import type { Graph } from '../../graph/graph.ts';
import { subscribersOf } from '../../graph/key-operations.ts';
import { Op } from '../../graph/operations.ts';
import type { Store } from '../../graph/store.ts';
import { encodePrimitive, type Wire } from '../../graph/wire.ts';
import { isContextBound } from '../../observe/context-bound.ts';
import { isSame } from '../../observe/registry.ts';
import { KEYS } from '../../observe/signal-names.ts';
import { viewOf } from '../../observe/views/factory.ts';
import { walk } from '../../observe/walk.ts';
import { currentSubscriberKind, isTracking } from '../../signals/signal.ts';
import type { Changes } from '../../sync/changes.ts';
import type { Replica } from '../../sync/replica.ts';
import type { WriteScope } from '../../sync/write-scope.ts';
import { type Cell, checkStorable } from './cell.ts';
import { CellStore, checkKey } from './cell-store.ts';

/** AppStorage in one context. The replica has every key; a key gets its cell when it is first used here. */
export class SharedStore extends CellStore implements Part {
  /** The keys that PersistentStorage and Environment hold for the whole run. */
  readonly persistedKeys: SharedKeys;
  readonly environmentKeys: SharedKeys;
  readonly #context: Context;
  readonly #replica: Replica;
  readonly #graph: Graph;
  readonly #keys: Store;
  readonly #bindings: Bindings;
  readonly #encoder: Encoder;
  /**
   * Cells that a write scope or its rollback has dropped. If the key returns, so does its cell, and refs stay valid.
   */
  readonly #parked = new Map<string, { cell: Cell }>();
  /**
   * Keys that hold a context-bound object. No other context hears of them, so each ability can keep its own `context`
   * under one name. Such a key hides a shared one.
   */
  readonly #ownKeys = new Set<string>();

  constructor(context: Context) {
    const { replica, bindings, encoder } = context;
    const { stores } = replica.graph;
    super(bindings.cells as Map<string, Cell>);
    this.persistedKeys = new SharedKeys(replica, stores.persistentStorage.opened);
    this.environmentKeys = new SharedKeys(replica, stores.environment.opened);
    this.#context = context;
    this.#replica = replica;
    this.#graph = replica.graph;
    this.#keys = stores.appStorage;
    this.#bindings = bindings;
    this.#encoder = encoder;
  }

  override get scope(): WriteScope | undefined {
    return this.#replica.scope;
  }

  override noteRead(key: string): void {
    if (currentSubscriberKind()) this.#bindings.observedKeyReads++;
    this.scope?.readEntry(this.#keys, key);
  }

  override wasRead(key: string): void {
    this.#encoder.notes?.read(this.#keys, key);
  }

  override get(key: string): unknown {
    const cell = this.cells.get(key);
    // The fast path, for a read that nothing tracks. Comparing with undefined is measurably faster than testing truth.
    return cell !== undefined && !isTracking() && this.#encoder.notes === undefined ? cell.value : super.get(key);
  }

  override has(key: string): boolean {
    checkKey(key);
    this.signals.track(key);
    this.noteRead(key);
    return this.#keys.has(key) || this.#ownKeys.has(key);
  }

  /** `has` for the app's own calls, which lost-update detection counts as reads. */
  lookFor(key: string): boolean {
    const isThere = this.has(key);
    this.#encoder.notes?.lookFor(this.#keys, key);
    return isThere;
  }

  /** Throws if `key` would have to be created with `value`, and could not be. */
  checkDefault(key: string, value: unknown): void {
    if (this.has(key)) return;
    checkStorable(key, value);
    checkRoomForKey('AppStorage', key, this.#keys.size);
    walk([value], { placeOf: () => keyPath('AppStorage', key) });
  }

  persist(key: string, defaultValue: unknown): void {
    checkKey(key);
    this.#noteStatusRead(key);
    if (this.#graph.isPersisted(key)) return;
    if (this.#ownKeys.has(key) || isContextBound(defaultValue)) throw cannotHoldBound(key, 'be persisted');
    // The outcome depends on whether the key's value has been written to, so held-back writes must be in the graph.
    if (standsInForSaved(this.#graph, key)) this.#encoder.finishRun();
    const existing = (this.has(key) ? this.#keys : this.#graph.stores.persistentStorage).get(key);
    if (existing === ABSENT) this.create(key, defaultValue, true);
    else reaffirm(this.#context, key, existing);
    this.keyChanged(key);
    this.#encoder.notes?.forget(this.#keys, key);
    this.#replica.writeAndApply([Op.Persist, this.#keys.id, key]);
  }

  unpersist(key: string): void {
    checkKey(key);
    this.#replica.writeAndApply([Op.Erase, this.#graph.stores.persistentStorage.id, key]);
  }

  /**
   * For a context that is ending. The hub would release these itself, but only once it notices that the context is
   * gone.
   */
  releaseSubscriptions(): void {
    for (const { key, subscribers } of this.cells.values()) {
      if (subscribers) this.#replica.write([Op.Unsubscribe, key, this.#replica.id]);
    }
  }

  /** Updates the cells to match the graph. */
  apply(changes: Changes): void {
    const { tables, refreshed, removed } = changes;
    const app = this.#keys;
    const change = tables.get(app.id);
    this.persistedKeys.apply(changes);
    this.environmentKeys.apply(changes);
    if (!this.scope && (change?.contended || change?.reordered)) this.signals.changed(KEYS);
    (change?.before as Map<string, unknown> | undefined)?.forEach((before, key) => {
      const now = app.get(key);
      if (Object.is(before, now) || this.#isOwn(key)) return;
      if (now === ABSENT) this.dropCell(key);
      else if (before === ABSENT) this.#keyAdded(key);
      else if (!refreshed.size || !refreshed.has(key)) this.#refresh(key, now);
    });
    for (const key of refreshed as Set<string>) if (!this.#isOwn(key)) this.#refresh(key, app.get(key) as Wire);
    if (!removed.size || ![...removed].some((id) => this.#graph.resolve(id) !== id)) return;
    // A cell's object may have become an alias of one that this context already had. The cell then switches to that.
    for (const cell of this.cells.values()) if (viewOf(cell.value) !== cell.value) cell.replaceValue(cell.value);
  }

  /** Links and refs outlive their key, so their cells have to give up the old values too. */
  forget(): void {
    for (const cell of this.cells.values()) {
      cell.refuse = refuseErased;
      cell.replaceValue(undefined);
      this.dropCell(cell.key);
    }
    this.#ownKeys.clear();
    this.#parked.clear();
  }

  /** Swaps stale objects in the cells for their replacements. */
  replaceValues(replacementOf: (value: unknown) => object | undefined): void {
    for (const cell of this.cells.values()) {
      const replacement = replacementOf(cell.value);
      if (replacement) cell.replaceValue(replacement);
    }
  }

  override accept(cell: Cell, value: unknown, isChange: boolean): unknown {
    const { key, value: before } = cell;
    this.noteRead(key);
    if (this.#keepsToItself(key, value)) return value;
    const [accepted, wire] = this.#encode(key, value, undefined, isSame(before, value));
    const mayDifferElsewhere = this.#replica.hasUndecidedDefault || standsInForSaved(this.#graph, key);
    this.#encoder.announce(this.#keys, key, wire);
    if (isChange || mayDifferElsewhere) this.#replica.put(this.#keys, key, wire);
    if (this.#ownKeys.size && this.#ownKeys.delete(key)) this.subscribersChanged(cell);
    return accepted;
  }

  override subscribersChanged({ key, subscribers }: Cell): void {
    this.#noteStatusRead(key);
    if (subscribers && this.#ownKeys.has(key)) return;
    if (subscribers > 0 === subscribersOf(this.#graph, key).includes(this.#replica.id)) return;
    if (subscribers) reaffirm(this.#context, key, this.#keys.get(key) as Wire);
    this.#replica.write([subscribers ? Op.Subscribe : Op.Unsubscribe, key, this.#replica.id]);
  }

  protected override findUnread(key: string): Cell | undefined {
    checkKey(key);
    const wire = this.#keys.get(key);
    return wire === ABSENT ? undefined : this.addCell(key, this.#bindings.valueOf(wire));
  }

  protected override trackedKeys(): ReadonlyMap<unknown, unknown> {
    this.signals.track(KEYS);
    this.scope?.readKeys(this.#keys);
    const { entries } = this.#keys;
    return this.#ownKeys.size ? new Map<unknown, unknown>([...entries, ...this.#ownKeys.entries()]) : entries;
  }

  protected override isHeld(key: string): boolean {
    this.#noteStatusRead(key);
    return this.#keys.policy.isInUse?.(this.#graph, key) || (this.#ownKeys.has(key) && super.isHeld(key));
  }

  protected override create(key: string, value: unknown, isDefault: boolean): Cell {
    if (this.#keepsToItself(key, value)) return super.create(key, value, isDefault);
    checkStorable(key, value);
    checkRoomForKey('AppStorage', key, this.#keys.size);
    const asDefault = isDefault ? new DefaultValue(this.#context) : undefined;
    const [accepted, wire] = this.#encode(key, value, asDefault);
    if (asDefault) {
      this.#encoder.notes?.forget(this.#keys, key);
      this.#replica.write(asDefault.operationFor(this.#keys, key, wire));
    } else {
      this.#encoder.announce(this.#keys, key, wire);
      this.#replica.put(this.#keys, key, wire);
    }
    const cell = super.create(key, accepted, isDefault);
    this.scope?.addEffect({ undo: () => cell.markIfRolledBack(), redo: ignore });
    return cell;
  }

  protected override remove(key: string): void {
    this.#checkNotOwnIfTentative(key);
    this.#ownKeys.delete(key);
    this.#encoder.announce(this.#keys, key, ABSENT);
    if (this.#keys.has(key)) this.#replica.write([Op.Delete, this.#keys.id, key]);
    super.remove(key);
  }

  protected override addCell(key: string, value: unknown): Cell {
    const cell = this.#parked.get(key)?.cell;
    if (!cell) return super.addCell(key, value);
    this.#parked.delete(key);
    this.cells.set(key, cell);
    cell.owner = this;
    cell.refuse = undefined;
    cell.replaceValue(value);
    return cell;
  }

  protected override dropCell(key: string): void {
    const cell = this.cells.get(key);
    if (cell && this.scope) {
      const stay = { cell };
      this.#parked.set(key, stay);
      this.#replica.scopesEnded?.then(() => this.#parked.get(key) === stay && this.#parked.delete(key));
    }
    super.dropCell(key);
  }

  /** Makes the key this context's own if `value` is bound to the context. Call it before any write. */
  #keepsToItself(key: string, value: unknown): boolean {
    const isBound = isContextBound(value);
    this.#checkNotOwnIfTentative(key, isBound);
    if (isBound && this.#graph.isPersisted(key)) throw cannotHoldBound(key, 'be persisted');
    if (isBound) this.#ownKeys.add(key);
    return isBound;
  }

  #checkNotOwnIfTentative(key: string, willBeOwn = false): void {
    if (this.scope && (willBeOwn || this.#ownKeys.has(key))) throw cannotHoldBound(key, 'change in a transaction');
  }

  #keyAdded(key: string): void {
    if (this.#parked.has(key)) this.findUnread(key);
    this.keyChanged(key);
  }

  /** Tells the write scope that the call depends on whether the key is saved, persisted or subscribed to. */
  #noteStatusRead(key: string): void {
    const { appStorage, persistentStorage, environment } = this.#graph.stores;
    for (const table of [...appStorage.columns, persistentStorage, persistentStorage.opened, environment.opened]) {
      this.scope?.readEntry(table, key);
    }
  }

  #isOwn(key: string): boolean {
    return this.#ownKeys.size > 0 && this.#ownKeys.has(key);
  }

  #refresh(key: string, wire: Wire): void {
    this.cells.get(key)?.replaceValue(this.#bindings.valueOf(wire));
  }

  /** Returns the value to hold, which is a copy if `value` is frozen, and its encoded form. */
  #encode(key: string, value: unknown, asDefault?: DefaultValue, isSetAgain = false): [accepted: unknown, wire: Wire] {
    if (needsNoCheck(value)) return [value, encodePrimitive(value)];
    const values: [unknown] = [value];
    // Setting a key to the object that it holds is ArkUI's way to announce changes that were made unseen.
    const options: EncodeOptions = {
      placeOf: () => keyPath('AppStorage', key),
      unseenWrites: isSetAgain ? 'anywhere' : undefined,
    };
    const wire = asDefault ? asDefault.encode(values, options) : this.#encoder.encode(values, options)[0];
    return [values[0], wire];
  }
}

function cannotHoldBound(key: string, what: string): BusinessError {
  return new BusinessError(
    ErrorCode.UnsupportedValue,
    `${keyPath('AppStorage', key)} cannot both ${what} and hold an object that belongs to one ability, such as its ` +
      'context or a NavPathStack. Give that object a key of its own, and set it with a plain write.',
  );
}
