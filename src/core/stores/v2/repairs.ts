import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import type { Context } from '../../binding/context.ts';
import { DefaultValue } from '../../binding/default-value.ts';
import type { Projection } from '../../binding/projection.ts';
import type { Table } from '../../graph/nodes.ts';
import { Op } from '../../graph/operations.ts';
import { pathOfEntry } from '../../graph/paths.ts';
import type { Wire } from '../../graph/wire.ts';
import type { RecordNotes } from './record-notes.ts';
import { fits, isOpenAgain, typeOfShape, typeOfStored } from './shapes.ts';

/** A field of a stored object, and the default that today's class gives it. */
export interface StoredField {
  owner: Table;
  name: string;
  label: string;
  fresh: unknown;
}

/** Caps how many fields one report names. */
const MISMATCHES_NAMED = 3;

/** Names the first few fields. Finding a path may search the whole graph, so the rest are only counted. */
export function namePlaces<T>(fields: T[], pathOf: (field: T) => string): string {
  const places = fields.slice(0, MISMATCHES_NAMED).map(pathOf);
  const more = fields.length - places.length;
  return places.join(', ') + (more ? ` and ${more} more` : '');
}

/**
 * Repairs the stored fields that are missing or do not fit their class. A repair never overwrites another context's
 * write, never loses a stored value, and does not cause a save.
 */
export class Repairs {
  readonly #context: Context;
  readonly #projection: Projection;
  readonly #notes: RecordNotes;
  readonly #defaults: [field: StoredField, replaces: Wire[]][] = [];
  readonly #mismatches: StoredField[] = [];

  constructor(context: Context, projection: Projection, notes: RecordNotes) {
    this.#context = context;
    this.#projection = projection;
    this.#notes = notes;
  }

  /** Repairs the field if need be. Returns false if it is going to get its default, and so has nothing to restore. */
  check(field: StoredField, shape: string, fillsIfAbsent: boolean): boolean {
    const { owner, name, label } = field;
    const stored = owner.get(name);
    const [before, type] = [this.#notes.shapeOf(label), typeOfShape(shape)];
    const isQuarantined = this.#notes.isQuarantined(owner.id, name, type);
    if (stored === ABSENT) {
      if (!fillsIfAbsent) return true;
    } else if (fits(typeOfStored(this.#context.replica.graph, stored), shape, before)) {
      if (!isQuarantined || !isOpenAgain(shape, before)) return true;
    }

    const replaces = stored === ABSENT ? [] : [stored];
    const earlier = this.#notes.unquarantine(owner.id, name, type);
    this.#quarantine(field);
    if (earlier === ABSENT) {
      this.#defaults.push([field, replaces]);
      if (replaces.length) this.#mismatches.push(field);
    } else {
      this.#context.encoder.rescue([earlier]);
      this.#context.replica.writeLasting([Op.Default, owner.id, name, earlier, '', replaces]);
    }
    return earlier !== ABSENT;
  }

  /** Quarantines a field that the class now has a method or accessor for, which the stored value would hide. */
  remove(field: StoredField): void {
    if (!field.owner.has(field.name)) return;
    this.#quarantine(field);
    this.#context.replica.writeLasting([Op.Delete, field.owner.id, field.name]);
    this.#mismatches.push(field);
  }

  /** Call once every object is paired, since a default may refer to any of them. */
  fillDefaults(): void {
    for (const [field, replaces] of this.#defaults) {
      const asDefault = new DefaultValue(this.#context);
      // The paired objects do not hold their stored data yet. That difference must not be sent as a write.
      const wire = asDefault.encode([field.fresh], { placeOf: () => this.#pathOf(field), unseenWrites: 'nowhere' });
      this.#context.replica.writeLasting(asDefault.operationFor(field.owner, field.name, wire, replaces));
    }
  }

  report(): BusinessError[] {
    if (!this.#mismatches.length) return [];
    const message =
      `What was saved for ${namePlaces(this.#mismatches, (field) => this.#pathOf(field))} does not fit the class, ` +
      'so the default is used. The saved value is kept, and returns if the field gets its old type back. ' +
      'To convert it, keep the old field and add a new one.';
    return [new BusinessError(ErrorCode.TypeMismatch, message)];
  }

  #quarantine({ owner, name, label }: StoredField): void {
    for (const object of this.#context.bindings.allFor(owner.id)) this.#projection.pair(object, owner);
    const stored = owner.get(name);
    if (stored === ABSENT) return;
    this.#context.encoder.rescue([stored]);
    this.#notes.quarantine(owner.id, name, label, stored);
  }

  #pathOf({ owner, name }: StoredField): string {
    return pathOfEntry(this.#context.replica.graph, { table: owner, key: name });
  }
}
