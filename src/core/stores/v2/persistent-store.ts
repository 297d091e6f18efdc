import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import { checkRoomForKey } from '../../base/limits.ts';
import { keyPath } from '../../base/paths.ts';
import { warn } from '../../base/reporter.ts';
import type { Context } from '../../binding/context.ts';
import { DefaultValue, recreateOnUse } from '../../binding/default-value.ts';
import type { Part } from '../../binding/plugins.ts';
import { Projection } from '../../binding/projection.ts';
import { SharedKeys } from '../../binding/shared-keys.ts';
import { cancelReactions } from '../../decorators/reactions.ts';
import type { Node, Table } from '../../graph/nodes.ts';
import { Op, type Operation } from '../../graph/operations.ts';
import {
  AREAS,
  type Area,
  damagedRecordError,
  decodeConnection,
  encodeConnection,
  type KeyConnection,
  parseRecordName,
  RECORD_VALUE,
  recordName,
} from '../../graph/record-names.ts';
import type { Wire } from '../../graph/wire.ts';
import { nameOf } from '../../observe/classes/names.ts';
import type { Observable } from '../../observe/observable.ts';
import { nameIfUnnamed } from '../../observe/register-class.ts';
import { observableFor } from '../../observe/views/factory.ts';
import { beforeWriteReturns } from '../../signals/write-end.ts';
import type { Changes } from '../../sync/changes.ts';
import { Arrivals } from './arrivals.ts';
import { blindMigrationIn } from './blind-migration.ts';
import { type ConnectRequest, checkSameType, connected, createDefault } from './connecting.ts';
import type { Maker } from './makers.ts';
import { PersistenceErrors, storedJson } from './persistence-errors.ts';
import { checkPersistable } from './persistence-rules.ts';
import { newRecordContents } from './record-notes.ts';
import { type Model, Restoration } from './restoration.ts';
import { Retypings } from './retypings.ts';
import { addShapes } from './shapes.ts';

export interface PersistRequest extends ConnectRequest {
  isGlobal: boolean;
  /** Throws if the area is unknown. That matters only for a key that is not connected yet. */
  area(): Area;
  itemMaker: Maker | undefined;
}

/** A record that this context has created or restored with its own classes. */
interface OpenRecord {
  record: Id;
  value: Wire;
  model: Model;
}

/** PersistenceV2 in one context. */
export class PersistentStore implements Part {
  readonly errors: PersistenceErrors;
  readonly #context: Context;
  readonly #records: SharedKeys;
  readonly #damaged: SharedKeys;
  readonly #connections: SharedKeys;
  readonly #opened = new Map<string, OpenRecord>();
  readonly #arrivals: Arrivals;
  readonly #retypings: Retypings;
  /** The records whose objects are paired, but do not hold their data yet. A constructor may connect one of them. */
  readonly #restoring = new Set<string>();

  constructor(context: Context) {
    const { stores } = context.replica.graph;
    this.errors = new PersistenceErrors(context.reporter);
    this.#context = context;
    context.replica.checkFor = blindMigrationIn;
    this.#records = new SharedKeys(context.replica, stores.persistenceV2);
    this.#damaged = new SharedKeys(context.replica, stores.damaged);
    this.#connections = new SharedKeys(context.replica, stores.persistenceV2.opened);
    this.#arrivals = context.part(Arrivals);
    this.#retypings = new Retypings(context);
  }

  connect(request: PersistRequest): unknown {
    const { type, key, creator } = request;
    const known = this.#connectionOf(key);
    if (known) {
      checkSameMethod(request, known.area);
      checkSameType(request, known.typeName);
    }
    let area = known?.area;
    // Each context restores for itself, since another may have done so with the classes of an older build.
    if (!area || (typeof creator === 'function' && !this.#isOpen(recordName(area, key)))) {
      const made = createDefault(request, (result) => checkPersistable(result, key));
      area ??= request.area();
      this.#open(request, area, made);
    }
    nameIfUnnamed(type);
    const name = recordName(area, key);
    const record = this.#recordOf(name) as Table;
    const object = connected(this.#objectIn(record), type);
    this.#retypings.follow(name, record);
    if (!this.#restoring.has(name)) this.#arrivals.follow(object, !this.#opened.has(name), request.itemMaker);
    return object;
  }

  save(key: string): void {
    const area = this.#connectionOf(key)?.area;
    if (!area) {
      warn(`${keyPath('PersistenceV2', key)} was not saved, since it is not connected.`);
      return;
    }
    const { encoder, replica } = this.#context;
    // If contexts raced to connect in different areas, this one may hold the record of another area. Save that too.
    for (const each of AREAS.filter((each) => each === area || this.#isOpen(recordName(each, key)))) {
      const record = this.#recordOf(recordName(each, key)) as Table;
      const placeOf = (): string => keyPath('PersistenceV2', key);
      encoder.encode([this.#objectIn(record)], { placeOf, unseenWrites: 'anywhere' });
      replica.write([Op.Save, record.id]);
    }
  }

  remove(key: string): void {
    const area = this.#connectionOf(key)?.area;
    if (area) {
      this.#records.delete(recordName(area, key));
      this.#damaged.delete(recordName(area, key));
      this.#connections.delete(key);
    } else {
      if (!this.keys().includes(key)) {
        warn(`${keyPath('PersistenceV2', key)} is to be removed, but is not known to exist.`);
      }
      this.#context.replica.writeAndApply([Op.Erase, this.#records.table.id, key]);
    }
  }

  keys(): string[] {
    const names = [...this.#records.keys(), ...this.#damaged.keys()].map(parseRecordName);
    return [...new Set(AREAS.flatMap((area) => names.flatMap((name) => (name?.area === area ? name.key : []))))];
  }

  /** Restores the records that were connected before their stored data was known: before `startApp`, or in a race. */
  prepare({ tables, isJoin, toSave }: Changes, projection: Projection): void {
    const { graph, scope } = this.#context.replica;
    const change = tables.get(this.#records.table.id);
    if (!change && !isJoin) return;
    const names = [...((isJoin ? this.#opened : change?.before)?.keys() ?? [])] as string[];
    for (const name of names.filter((each) => this.#opened.has(each))) {
      const { record: id, value, model } = this.#opened.get(name) as OpenRecord;
      const record = graph.nodeOf(this.#records.table.get(name)) as Table | undefined;
      const root = this.#context.bindings.get(value as Id);
      if (!root || !record) continue;
      const isSameRecord = record.id === graph.resolve(id);
      // An import gives the record a new table, and puts the file's data into the connected object.
      const isImported = !isSameRecord && !scope && graph.nodeOf(record.get(RECORD_VALUE))?.id === root.id;
      if (isImported || (isSameRecord && (isJoin || record.id !== id))) {
        try {
          const fresh = isImported ? this.#twinOf(root, model, projection) : root.target;
          this.#restore(name, record, fresh, model, projection);
        } catch (cause) {
          const key = keyOfRecord(name);
          this.errors.add(key, restoreFailed(key, cause), storedJson(graph, record));
        }
        // Writes to the default of a new field have only now become part of the record, so they are saved again.
        for (const written of toSave) this.#context.replica.write([Op.Save, written]);
      }
    }
  }

  apply(changes: Changes): void {
    for (const table of [this.#records, this.#damaged, this.#connections]) table.apply(changes);
    // A tentative removal may still be rolled back.
    if (!this.#context.replica.scope) {
      const names = changes.tables.get(this.#records.table.id)?.before.keys() ?? [];
      for (const name of names) this.#forgetIfRemoved(name as string);
    }
    this.#retypings.apply(changes);
    // The app's callback may use any store, so all of them have to be up to date first.
    if (changes.isJoin) for (const name of this.#opened.keys()) beforeWriteReturns(() => this.#reportIfDamaged(name));
    if (this.errors.hasUndelivered) beforeWriteReturns(() => this.errors.deliver());
  }

  notSaved(names: string[], message: string): void {
    for (const name of names) this.errors.tell(keyOfRecord(name), 'unknown', message);
  }

  /** A `remove` that raced with a `connect` can leave a connection without a record. That counts as not connected. */
  #connectionOf(key: string): KeyConnection | undefined {
    const wire = this.#connections.get(key);
    const connection = wire === ABSENT ? undefined : decodeConnection(wire as string);
    return connection && this.#records.has(recordName(connection.area, key)) ? connection : undefined;
  }

  /** The operations that mark a key as connected. If contexts race, the first decides the area and the type. */
  #toConnect({ key, type }: PersistRequest, area: Area): Operation[] {
    if (this.#connectionOf(key)) return [];
    const connections = this.#connections.table;
    const outdated = connections.has(key) ? [connections.get(key) as Wire] : [];
    return [[Op.Default, connections.id, key, encodeConnection({ area, typeName: nameOf(type) }), '', outdated]];
  }

  #recordOf(name: string): Table | undefined {
    return this.#context.replica.graph.nodeOf(this.#records.get(name)) as Table | undefined;
  }

  #objectIn(record: Table): unknown {
    this.#context.replica.scope?.readEntry(record, RECORD_VALUE);
    return this.#context.bindings.valueOf(record.entries.get(RECORD_VALUE));
  }

  #forgetIfRemoved(name: string): void {
    if (this.#records.table.has(name)) return;
    this.#opened.delete(name);
    this.#retypings.forget(name);
  }

  #isOpen(name: string): boolean {
    return this.#opened.has(name) && this.#opened.get(name)?.record === this.#recordOf(name)?.id;
  }

  #open(request: PersistRequest, area: Area, made: object): void {
    const { replica, bindings, stale } = this.#context;
    const name = recordName(area, request.key);
    const model: Model = { shapes: new Map(), itemMaker: request.itemMaker, makeDefault: () => createDefault(request) };
    addShapes(model.shapes, '', made);
    const record = this.#recordOf(name);
    if (record) {
      const projection = new Projection(replica.graph, bindings, stale);
      for (const operation of this.#toConnect(request, area)) replica.writeLasting(operation);
      this.#restoring.add(name);
      try {
        this.#restore(name, record, made, model, projection);
      } finally {
        this.#restoring.delete(name);
        // Even if the restore throws, the objects that it has paired must get their stored data.
        projection.applyPaired();
      }
    } else {
      this.#create(request, area, made, model, new DefaultValue(this.#context));
    }
    this.#connections.changed(request.key);
    this.#reportIfDamaged(name);
    this.errors.deliver();
  }

  #create(request: PersistRequest, area: Area, made: object, model: Model, asDefault: DefaultValue): void {
    const { replica } = this.#context;
    const name = recordName(area, request.key);
    checkRoomForKey('PersistenceV2', request.key, this.#records.table.size);
    const value = asDefault.encode([made], { placeOf: () => keyPath('PersistenceV2', request.key) });
    const record = asDefault.newId();
    replica.define([record, 'object', '', newRecordContents(value, model.shapes), 0]);
    recreateOnUse(asDefault, value, () => this.#create(request, area, made, model, asDefault));
    const former = this.#opened.get(name);
    const remember = (opened: OpenRecord | undefined): void => {
      if (opened) this.#opened.set(name, opened);
      this.#forgetIfRemoved(name);
    };
    const opened = { record, value, model };
    replica.scope?.addEffect({ undo: () => remember(former), redo: () => remember(opened) });
    this.#opened.set(name, opened);
    for (const operation of this.#toConnect(request, area)) replica.write(operation);
    this.#records.setDefault(name, record, asDefault);
  }

  /**
   * A new default, for the fields that imported data lacks. The objects under it may refer to it, so it is bound to the
   * same node as `root`. Its monitors never start, since those of `root` hear of every change.
   */
  #twinOf(root: Observable, model: Model, projection: Projection): object {
    const made = model.makeDefault();
    const twin = observableFor(made);
    if (twin?.kind === root.kind && !this.#context.encoder.holds(twin)) {
      cancelReactions(made);
      projection.pair(twin, this.#context.replica.graph.nodeOf(root.id) as Node);
    }
    return made;
  }

  #restore(name: string, record: Table, root: unknown, model: Model, projection: Projection): void {
    const { graph } = this.#context.replica;
    const key = keyOfRecord(name);
    const remember = (): unknown =>
      this.#opened.set(name, { record: record.id, value: graph.resolve(record.entries.get(RECORD_VALUE)), model });
    // An item's constructor may connect this same key, which must not start a second restore.
    remember();
    const restoration = new Restoration(this.#context, projection, record, model);
    for (const problem of restoration.pair(root)) this.errors.add(key, problem, storedJson(graph, record));
    restoration.write();
    this.#retypings.accept(name, record);
    remember();
  }

  /** Tells only the callback of `notifyOnError`. The hub has told `onError` already. */
  #reportIfDamaged(name: string): void {
    if (!this.#damaged.has(name)) return;
    this.errors.tell(keyOfRecord(name), 'serialization', damagedRecordError(name).message);
  }
}

function keyOfRecord(name: string): string {
  return parseRecordName(name)?.key as string;
}

function restoreFailed(key: string, cause: unknown): BusinessError {
  return new BusinessError(
    cause instanceof BusinessError ? cause.code : ErrorCode.CallbackFailed,
    `${keyPath('PersistenceV2', key)} was not fully restored, so it has just what was saved. ` +
      `Fix its class or its default: ${messageOf(cause)}`,
    { cause },
  );
}

function checkSameMethod({ key, isGlobal }: PersistRequest, connectedIn: Area): void {
  if (isGlobal === (connectedIn !== 'module')) return;
  throw new BusinessError(
    ErrorCode.ConnectedOtherwise,
    `${keyPath('PersistenceV2', key)} is connected through ${isGlobal ? 'connect' : 'globalConnect'}. ` +
      'Use the same method everywhere, or another key.',
  );
}
