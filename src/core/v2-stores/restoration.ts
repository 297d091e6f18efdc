import type { Context } from '../context.ts';
import { BusinessError, ErrorCode, messageOf } from '../errors.ts';
import type { Graph } from '../model/graph.ts';
import { List, type Node, type Table } from '../model/nodes.ts';
import { Op } from '../model/operations.ts';
import { pathOfEntry } from '../model/places.ts';
import { RECORD_VALUE } from '../model/v2-keys.ts';
import { makeInstanceOf, setClass } from '../observed/late-classes.ts';
import { inheritedProperty } from '../observed/object-handler.ts';
import { type Observable, observableFor } from '../observed/observable.ts';
import { inherits } from '../observed/registry.ts';
import { tracedClassOf } from '../observed/traced-classes.ts';
import type { Projection } from '../replica/projection.ts';
import { declaredTypeOf } from '../v2/type.ts';
import { nameOf, prototypeNamed } from '../values/classes.ts';
import { ABSENT } from '../values/identity.ts';
import { canProxy, isClassInstance, keysOf, readEntry } from '../values/kinds.ts';
import { crossingClassName } from '../values/walk.ts';
import type { Wire } from '../values/wire.ts';
import { RecordNotes } from './record-notes.ts';
import { addShapes, fieldLabel, fits, isOpenAgain, type Shapes, typeOfShape, typeOfStored } from './shapes.ts';

/** Builds the stored objects that have no default of their own: `@Type`'s class, or `defaultSubCreator`. */
export interface Maker {
  label: string;
  make(): unknown;
}

/** What the running build expects of a record. */
export interface Model {
  shapes: Shapes;
  itemMaker: Maker | undefined;
}

/** A stored object, and the new one that is to take its data. */
interface Pair {
  node: Node;
  fresh: Observable | undefined;
  label: string;
  maker: Maker | undefined;
}

/** A field of a stored object, and its default. */
interface Field {
  owner: Table;
  name: string;
  fresh: unknown;
  label: string;
  maker: Maker | undefined;
}

/** Caps how many fields one report names. */
const MISFITS_NAMED = 3;

/**
 * Opens a record with today's classes. The objects that their constructors have just made become the stored ones, so
 * they keep their closures and private fields. Only then are the missing fields filled in, with writes that cannot beat
 * another context's. None of this makes the record be saved.
 */
export class Restoration {
  readonly #context: Context;
  readonly #graph: Graph;
  readonly #projection: Projection;
  readonly #record: Table;
  readonly #notes: RecordNotes;
  readonly #shapes: Shapes;
  readonly #pending: Pair[] = [];
  /** Whether each node has had a new object offered to it, or has only been passed through. */
  readonly #visited = new Map<Node, boolean>();
  readonly #toFill: (Field & { misfits: Wire[] })[] = [];
  readonly #misfits: Field[] = [];
  readonly #failures = new Map<Maker['label'], BusinessError>();
  readonly #itemMaker: Maker | undefined;

  constructor(context: Context, projection: Projection, record: Table, { shapes, itemMaker }: Model) {
    this.#context = context;
    this.#graph = context.replica.graph;
    this.#projection = projection;
    this.#record = record;
    this.#notes = new RecordNotes(context.replica, record);
    this.#shapes = shapes;
    this.#itemMaker = itemMaker;
  }

  /** The objects take their data when the projection is applied. Returns what the app should be told. */
  pair(root: unknown): BusinessError[] {
    this.#restoreField(
      { owner: this.#record, name: RECORD_VALUE, fresh: root, label: '', maker: this.#itemMaker },
      true,
    );
    for (const pair of this.#pending) this.#restoreObject(pair);
    return [...this.#failures.values(), ...(this.#misfits.length ? [this.#misfitError()] : [])];
  }

  /** Replaces what is missing or does not fit. */
  write(): void {
    for (const field of this.#toFill) this.#fill(field);
    this.#notes.noteShapes(this.#shapes);
    this.#notes.dropOwnerless();
  }

  /** A field that a plain object had before and lacks now was deleted; one of a class `isRequired` all the same. */
  #restoreField(field: Field, isRequired: boolean): void {
    const { owner, name, label, maker } = field;
    const shape = field.fresh === ABSENT ? undefined : this.#shapes.get(label);
    const before = this.#notes.shapeOf(label);
    let stored = owner.get(name);
    if (shape !== undefined) {
      const isMisfit = stored !== ABSENT && !fits(typeOfStored(this.#graph, stored), shape, before);
      const isMissing = stored === ABSENT && (isRequired || before === undefined);
      const isBack = isOpenAgain(shape, before) && this.#notes.hasAside(owner.id, name, typeOfShape(shape));
      if (isMisfit || isMissing || isBack) stored = this.#replace(field, shape);
    }
    const node = this.#graph.nodeOf(stored);
    if (!node) return;
    const fresh = shape === undefined ? undefined : observableFor(field.fresh);
    // With the same default as ever, an object of another class was put there on purpose.
    const isOther = fresh && before === shape && label !== '' && isUnrelated(node, fresh);
    this.#visit({ node, fresh: fresh?.kind === node.kind && !isOther ? fresh : undefined, label, maker });
  }

  /** Gives the field the value that an earlier version of the class had for it, or else its default. */
  #replace(field: Field, shape: string): Wire | typeof ABSENT {
    const { owner, name } = field;
    const stored = owner.get(name);
    const misfits = stored === ABSENT ? [] : [stored];
    const earlier = this.#notes.takeBack(owner.id, name, typeOfShape(shape));
    this.#context.encoder.rescue(earlier === ABSENT ? misfits : [...misfits, earlier]);
    if (stored !== ABSENT) this.#notes.setAside(owner.id, name, field.label, stored);
    if (earlier !== ABSENT) this.#context.replica.write([Op.Fill, owner.id, name, earlier, '', misfits]);
    else this.#toFill.push({ ...field, misfits });
    if (earlier === ABSENT && stored !== ABSENT) this.#misfits.push(field);
    this.#refresh(owner);
    return earlier;
  }

  #visit(pair: Pair): void {
    const isOffered = pair.fresh !== undefined || pair.maker !== undefined;
    const was = this.#visited.get(pair.node);
    if (was || was === isOffered) return;
    this.#visited.set(pair.node, isOffered);
    this.#pending.push(pair);
  }

  #restoreObject({ node, fresh, label, maker }: Pair): void {
    if (node.kind !== 'object') {
      if (fresh && canProxy(node.kind)) this.#adopt(fresh, node);
      const items =
        node instanceof List ? node.values : node.kind === 'set' ? node.entries.keys() : node.entries.values();
      for (const item of items) {
        const child = this.#graph.nodeOf(item);
        if (child) this.#visit({ node: child, fresh: undefined, label: '', maker });
      }
      return;
    }
    const made = fresh ? undefined : maker && this.#make(maker);
    const object = fresh ?? made;
    if (object) this.#adopt(object, node);
    this.#restoreFields(node as Table, object, made && maker ? maker.label : label);
  }

  #restoreFields(owner: Table, object: Observable | undefined, ownerLabel: string): void {
    object?.absorbFields();
    const instance: object =
      this.#context.bindings.get(owner.id)?.raw ?? Object.create(prototypeNamed(owner.className) ?? null);
    const names = new Set([...(object ? keysOf(object.raw, 'object') : []), ...owner.entries.keys()] as string[]);
    for (const name of names) {
      const fresh = object ? readEntry(object.raw, 'object', name) : ABSENT;
      const type = declaredTypeOf(instance, name);
      const maker = type && { label: nameOf(type), make: () => new type() };
      const field = { owner, name, fresh, label: fieldLabel(ownerLabel, name), maker };
      if (typeof fresh === 'function') this.#retire(field, false);
      else if (fresh === ABSENT && isCode(instance, name)) this.#retire(field, true);
      else this.#restoreField(field, isClassInstance(instance));
    }
  }

  /** A stored field that the class now has code for would hide that code. */
  #retire(field: Field, isMember: boolean): void {
    const { owner, name, label } = field;
    const stored = owner.get(name);
    if (stored === ABSENT || (!isMember && this.#notes.shapeOf(label) === 'function')) return;
    this.#context.encoder.rescue([stored]);
    this.#notes.setAside(owner.id, name, field.label, stored);
    this.#context.replica.put(owner, name, ABSENT);
    this.#misfits.push(field);
    this.#refresh(owner);
  }

  #make({ label, make }: Maker): Observable | undefined {
    try {
      const made = observableFor(make());
      if (made?.kind !== 'object') return undefined;
      if (!this.#shapes.has(label)) addShapes(this.#shapes, label, made.raw);
      return made;
    } catch (cause) {
      const code = cause instanceof BusinessError ? cause.code : ErrorCode.CallbackFailed;
      const message = `Building a stored ${label} failed, so it keeps just what was stored: ${messageOf(cause)}`;
      this.#failures.set(label, new BusinessError(code, message, { cause }));
      return undefined;
    }
  }

  /** If the node has an object here already, that one stays, and only gets the class. */
  #adopt(fresh: Observable, node: Node): void {
    const existing = this.#context.bindings.get(node.id);
    const own = this.#graph.nodeOf(fresh.id);
    const isFree = own ? own === node : Object.isExtensible(fresh.raw);
    const prototype: object | null = Object.getPrototypeOf(fresh.raw);
    // A class that is not loaded may be a subclass that will be.
    const stored = prototypeNamed(node.className);
    const keepsClass = node.className !== '' && (!stored || stored === prototype || inherits(stored, prototype));
    if (isFree && (!existing || own)) {
      this.#projection.pair(fresh, node);
      if (keepsClass) setClass(fresh, node.className);
    } else if (existing && prototype) {
      makeInstanceOf(existing, prototype);
    }
    const className = crossingClassName(fresh.raw);
    if (!keepsClass && className !== node.className) this.#context.replica.write([Op.Reclass, node.id, className]);
  }

  #fill({ owner, name, fresh, misfits }: Field & { misfits: Wire[] }): void {
    const { encoder, replica } = this.#context;
    const family = replica.ids.family();
    const placeOf = (): string => pathOfEntry(this.#graph, { table: owner, key: name });
    // The default may refer to objects that have been adopted, and do not hold their stored data yet.
    const [wire] = encoder.encode([fresh], { placeOf, family, unseenWrites: 'nowhere' });
    replica.write([Op.Fill, owner.id, name, wire, family, misfits]);
  }

  #refresh(node: Node): void {
    for (const object of this.#context.bindings.allFor(node.id)) this.#projection.pair(object, node);
  }

  #misfitError(): BusinessError {
    const places = this.#misfits
      .slice(0, MISFITS_NAMED)
      .map(({ owner, name }) => pathOfEntry(this.#graph, { table: owner, key: name }));
    const more = this.#misfits.length - places.length;
    return new BusinessError(
      ErrorCode.TypeMismatch,
      `What was saved for ${places.join(', ')}${more ? ` and ${more} more` : ''} does not fit the class, so the default ` +
        'is used. The saved value is kept, and returns if the field gets its old type back. ' +
        'To convert it, keep the old field and add a new one.',
    );
  }
}

/** Whether the node's class is loaded, and is neither a base nor a subclass of the object's. */
function isUnrelated(node: Node, { raw }: Observable): boolean {
  const stored = prototypeNamed(node.className);
  return !!stored && !inherits(raw, stored) && !inherits(stored, Object.getPrototypeOf(raw));
}

/** Whether the class has a method or an accessor of that name. */
function isCode(instance: object, name: string): boolean {
  const { get, value } = inheritedProperty(instance, name) ?? {};
  const isOwnCode = (get !== undefined || typeof value === 'function') && !(name in Object.prototype);
  return isOwnCode && !tracedClassOf(instance).fields.has(name);
}
