import { ABSENT, type Absent } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Table } from '../../graph/nodes.ts';
import { Op } from '../../graph/operations.ts';
import { QUARANTINE_NOTE, RECORD_VALUE, SHAPE_NOTE } from '../../graph/record-names.ts';
import type { Wire } from '../../graph/wire.ts';
import type { Replica } from '../../sync/replica.ts';
import { type Shapes, typeOfShape, typeOfStored } from './shapes.ts';

/** The contents of the table of a new record. */
export function newRecordContents(value: Wire, shapes: Shapes): Wire[] {
  return [RECORD_VALUE, value, ...[...shapes].flatMap(([label, shape]) => [SHAPE_NOTE + label, shape])];
}

/** What a record holds besides the app's object: the shapes of its defaults, and the quarantined values. */
export class RecordNotes {
  readonly #replica: Replica;
  readonly #record: Table;

  constructor(replica: Replica, record: Table) {
    this.#replica = replica;
    this.#record = record;
  }

  shapeOf(label: string): string | undefined {
    return this.#record.entries.get(SHAPE_NOTE + label) as string | undefined;
  }

  noteShapes(shapes: Shapes): void {
    for (const [label, shape] of shapes) {
      if (this.shapeOf(label) === shape) continue;
      this.#replica.writeLasting([Op.Set, this.#record.id, SHAPE_NOTE + label, shape]);
    }
  }

  /**
   * Keeps a value that no longer fits its field, in case the field gets its old type back. One is kept for each type.
   */
  quarantine(owner: Id, field: string, label: string, value: Wire): void {
    const shape = this.shapeOf(label);
    const type = shape === undefined ? typeOfStored(this.#replica.graph, value) : typeOfShape(shape);
    this.#replica.writeLasting([Op.Set, this.#record.id, quarantineName(owner, type, field), value]);
  }

  isQuarantined(owner: Id, field: string, type: string): boolean {
    return this.#record.has(quarantineName(owner, type, field));
  }

  /** Removes and returns the value that was quarantined when the field had that type. */
  unquarantine(owner: Id, field: string, type: string): Wire | Absent {
    const name = quarantineName(owner, type, field);
    const value = this.#record.get(name);
    if (value !== ABSENT) this.#replica.writeLasting([Op.Delete, this.#record.id, name]);
    return value;
  }

  /** Deletes the quarantined values of objects that have been collected. */
  dropOwnerless(): void {
    for (const name of this.#record.names()) {
      const isOwnerless = name.startsWith(QUARANTINE_NOTE) && !this.#replica.graph.nodeOf(name.split(' ')[1]);
      if (isOwnerless) this.#replica.writeLasting([Op.Delete, this.#record.id, name]);
    }
  }
}

export function quarantineName(owner: Id, type: string, field: string): string {
  return `${QUARANTINE_NOTE}${owner} ${type} ${field}`;
}
