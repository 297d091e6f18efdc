import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import type { Context } from '../../binding/context.ts';
import type { Projection } from '../../binding/projection.ts';
import { List, type Node, type Table } from '../../graph/nodes.ts';
import { Op } from '../../graph/operations.ts';
import { RECORD_VALUE } from '../../graph/record-names.ts';
import type { Wire } from '../../graph/wire.ts';
import { canProxy, isClassInstance, keysOf, readEntry } from '../../observe/access.ts';
import { prototypeNamed, withoutDeepMark } from '../../observe/classes/names.ts';
import { inherits, prototypeOf } from '../../observe/classes/prototypes.ts';
import { makeInstanceOf, setClass } from '../../observe/late-classes.ts';
import type { Observable } from '../../observe/observable.ts';
import { observableFor } from '../../observe/views/factory.ts';
import { crossingClassName } from '../../observe/walk.ts';
import { type Maker, makerOfField } from './makers.ts';
import { RecordNotes } from './record-notes.ts';
import { Repairs, type StoredField } from './repairs.ts';
import { addShapes, classOfShape, declaredTypeLabel, fieldLabel, isCode, type Shapes } from './shapes.ts';

/** What the running build expects of a record. */
export interface Model {
  shapes: Shapes;
  itemMaker: Maker | undefined;
  /** Runs the key's creator again. */
  makeDefault(): object;
}

/** A stored object, and where to get a new one that can take its data. */
interface Visit {
  node: Node;
  /** The label of the field that holds the object, or that holds its collection. See `shapes.ts`. */
  label: string;
  fresh?: Observable;
  maker: Maker | undefined;
}

const ROOT_LABEL = '';

/**
 * Opens a record with the running build's classes. The objects that their constructors have just made are paired with
 * the stored nodes, so that they keep their closures and private fields. They get their data from the projection.
 */
export class Restoration {
  readonly #context: Context;
  readonly #projection: Projection;
  readonly #record: Table;
  readonly #model: Model;
  readonly #notes: RecordNotes;
  readonly #repairs: Repairs;
  readonly #visits: Visit[] = [];
  /** For each visited node, whether that visit had a new object for it. If not, a visit that has one may follow. */
  readonly #visited = new Map<Node, boolean>();
  readonly #failures = new Map<Maker['label'], BusinessError>();

  constructor(context: Context, projection: Projection, record: Table, model: Model) {
    this.#context = context;
    this.#projection = projection;
    this.#record = record;
    this.#model = model;
    this.#notes = new RecordNotes(context.replica, record);
    this.#repairs = new Repairs(context, projection, this.#notes);
  }

  /** Pairs `root`, and the objects under it, with the record's nodes. Returns the errors to report to the app. */
  pair(root: unknown): BusinessError[] {
    const field = { owner: this.#record, name: RECORD_VALUE, label: ROOT_LABEL, fresh: root };
    this.#restoreField(field, this.#model.itemMaker, true);
    for (const visit of this.#visits) {
      if (visit.node.kind === 'object') this.#restoreObject(visit);
      else this.#restoreCollection(visit);
    }
    return [...this.#failures.values(), ...this.#repairs.report()];
  }

  /** Replaces what is missing or does not fit. */
  write(): void {
    this.#repairs.fillDefaults();
    this.#notes.noteShapes(this.#model.shapes);
    this.#notes.dropOwnerless();
    // A constructor may have edited an array. That edit must be in the graph before the projection overwrites the
    // array.
    this.#context.encoder.finishDrafts();
  }

  #restoreField(field: StoredField, maker: Maker | undefined, fillsIfAbsent: boolean): void {
    const { owner, name, label } = field;
    const shape = field.fresh === ABSENT ? undefined : this.#model.shapes.get(label);
    if (shape !== undefined && !this.#repairs.check(field, shape, fillsIfAbsent)) return;
    const fresh = shape === undefined ? undefined : observableFor(field.fresh);
    this.#visit(owner.entries.get(name), { label, fresh, maker });
  }

  #visit(wire: Wire, { label, fresh, maker }: Omit<Visit, 'node'>): void {
    const node = this.#context.replica.graph.nodeOf(wire);
    if (!node) return;
    const visit = { node, label, fresh: fresh?.kind === node.kind ? fresh : undefined, maker };
    const [hasObject, hadObject] = [Boolean(visit.fresh ?? maker), this.#visited.get(node)];
    if (hadObject || hadObject === hasObject) return;
    this.#visited.set(node, hasObject);
    this.#visits.push(visit);
  }

  #restoreCollection({ node, label, fresh, maker }: Visit): void {
    if (fresh && canProxy(node.kind) && this.#suits(fresh, node, label)) this.#adopt(fresh, node);
    if (node instanceof List) for (const item of node.values) this.#visit(item, { label, maker });
    else for (const [key, value] of node.entries) this.#visit(node.kind === 'set' ? key : value, { label, maker });
  }

  #restoreObject({ node, label, fresh, maker }: Visit): void {
    const owner = node as Table;
    // Two fields may share one default object but hold different nodes. The object can be paired with only one.
    if (fresh && this.#suits(fresh, node, label) && (this.#isFree(fresh, node) || !maker)) {
      this.#adopt(fresh, node);
      this.#restoreFields(owner, fresh, label, false);
      return;
    }
    const made = maker && this.#make(maker);
    const formerType = this.#notes.shapeOf(declaredTypeLabel(label));
    if (made && (formerType === undefined || !isOfChosenClass(node, made, formerType))) {
      this.#adopt(made, node);
      this.#restoreFields(owner, made, maker.label, true);
    } else {
      this.#restoreFields(owner, undefined, label, false);
    }
  }

  /** Runs even without a new `object`, because the fields may lead to objects that `@Type` covers. */
  #restoreFields(owner: Table, object: Observable | undefined, ownerLabel: string, isMade: boolean): void {
    object?.absorbFields();
    const instance: object =
      this.#context.bindings.get(owner.id)?.raw ?? Object.create(prototypeNamed(owner.className) ?? null);
    const names = new Set([...(object ? keysOf(object.raw, 'object') : []), ...owner.entries.keys()] as string[]);
    for (const name of names) {
      const label = fieldLabel(ownerLabel, name);
      const field = { owner, name, label, fresh: object ? readEntry(object.raw, 'object', name) : ABSENT };
      if (typeof field.fresh === 'function') {
        if (this.#notes.shapeOf(label) !== 'function') this.#repairs.remove(field);
      } else if (field.fresh === ABSENT && isCode(instance, name)) {
        this.#repairs.remove(field);
      } else {
        // A plain object may be a dictionary, so a key that it lacks was deleted unless it is known to be new.
        const isNew = this.#notes.shapeOf(label) === undefined && this.#notes.shapeOf(ownerLabel) !== undefined;
        this.#restoreField(field, makerOfField(instance, name), isNew || isMade || isClassInstance(instance));
      }
    }
  }

  #make({ label, make }: Maker): Observable | undefined {
    try {
      const made = observableFor(make());
      if (made?.kind !== 'object') return undefined;
      if (!this.#model.shapes.has(label)) addShapes(this.#model.shapes, label, made.raw);
      return made;
    } catch (cause) {
      const code = cause instanceof BusinessError ? cause.code : ErrorCode.CallbackFailed;
      const message = `Building a stored ${label} failed, so it keeps just what was stored: ${messageOf(cause)}`;
      this.#failures.set(label, new BusinessError(code, message, { cause }));
      return undefined;
    }
  }

  #suits(fresh: Observable, node: Node, label: string): boolean {
    return label === ROOT_LABEL || !isOfChosenClass(node, fresh, classOfShape(this.#notes.shapeOf(label)));
  }

  #isFree(fresh: Observable, node: Node): boolean {
    const own = this.#context.replica.graph.nodeOf(fresh.id);
    return own ? own === node : Object.isExtensible(fresh.raw);
  }

  /** Pairs `fresh` with the node. If the node already has an object here, that object stays and only gets the class. */
  #adopt(fresh: Observable, node: Node): void {
    const existing = this.#context.bindings.get(node.id);
    const keepsClass = node.className !== '' && mayExtend(node, fresh);
    const prototype = prototypeOf(fresh.raw);
    if (this.#isFree(fresh, node) && (!existing || this.#context.encoder.holds(fresh))) {
      this.#projection.pair(fresh, node);
      if (keepsClass) setClass(fresh, node.className);
    } else if (existing && prototype) {
      makeInstanceOf(existing, prototype);
    }
    const className = crossingClassName(fresh.raw);
    if (!keepsClass && className !== node.className) {
      this.#context.replica.writeLasting([Op.Reclass, node.id, className]);
    }
  }
}

/** Whether the node's class is the object's or a subclass of it, or is not loaded and so may turn out to be. */
function mayExtend(node: Node, { raw }: Observable): boolean {
  const [stored, prototype] = [prototypeNamed(node.className), prototypeOf(raw)];
  return !stored || stored === prototype || inherits(stored, prototype);
}

/**
 * Whether the app stored an object of another class than the field's `former` one, on purpose. Such an object keeps its
 * class when the field's class changes.
 */
function isOfChosenClass(node: Node, fresh: Observable, former: string | undefined): boolean {
  return !mayExtend(node, fresh) && withoutDeepMark(node.className) !== former;
}
