import { ABSENT } from '../base/identity.ts';
import { isCopyOf } from './receivers.ts';

const PLAIN = { writable: true, enumerable: true, configurable: true };

/** Made on first use, which spares most apps a lookup at each write. */
let stores: WeakMap<object, FieldStore> | undefined;

export function fieldStoreOf(raw: object): FieldStore | undefined {
  return stores?.get(raw);
}

/** What the accessors do when the app's code uses a field of the raw object. */
export interface FieldTraps {
  get(name: string, value: unknown): unknown;
  set(name: string, value: unknown): void;
}

/** Replaces an object's fields with accessors, and holds their values. Its own methods bypass the accessors. */
export class FieldStore {
  /** Whether a search for deleted and redefined fields is already scheduled. */
  isAbsorbDue = false;
  readonly #raw: object;
  readonly #traps: FieldTraps;
  readonly #fields = new Map<string, { value: unknown; get(): unknown }>();

  constructor(raw: object, traps: FieldTraps) {
    this.#raw = raw;
    this.#traps = traps;
    for (const name of Object.keys(raw)) this.#addAccessor(name);
    stores ??= new WeakMap();
    stores.set(raw, this);
  }

  /** How many fields have been given an accessor. */
  get size(): number {
    return this.#fields.size;
  }

  /** The descriptor that the field would have with no accessor. */
  describe(name: string | symbol): PropertyDescriptor | undefined {
    const property = Reflect.getOwnPropertyDescriptor(this.#raw, name);
    const field = this.#fields.get(name as string);
    return field && property?.get === field.get && property.configurable ? { value: field.value, ...PLAIN } : property;
  }

  read(name: string): unknown {
    const field = this.#fields.get(name);
    if (field) return field.value;
    return Object.hasOwn(this.#raw, name) ? Reflect.get(this.#raw, name) : ABSENT;
  }

  write(name: string, value: unknown): void {
    const field = this.#fields.get(name);
    if (value === ABSENT) {
      if (Reflect.deleteProperty(this.#raw, name)) this.#fields.delete(name);
    } else if (!Object.hasOwn(this.#raw, name)) {
      this.define(name, { value, ...PLAIN });
    } else if (field) {
      field.value = value;
    } else {
      Reflect.set(this.#raw, name, value);
    }
  }

  /** Does to the field what `Reflect.defineProperty` would if it had no accessor. */
  define(name: string | symbol, property: PropertyDescriptor): boolean {
    const before = this.describe(name);
    if (before) Reflect.defineProperty(this.#raw, name, before);
    const isDefined = Reflect.defineProperty(this.#raw, name, property);
    if (before?.configurable !== false) this.#addAccessor(name);
    return isDefined;
  }

  /** The fields that the `delete` operator has removed from the object, and that are still held here. */
  deletedFields(): string[] {
    return [...this.#fields.keys()].filter((name) => !Object.hasOwn(this.#raw, name));
  }

  /** Takes over the fields that `Object.defineProperty` has added or replaced. Returns whether there were any. */
  adoptRedefined(): boolean {
    let wasRedefined = false;
    for (const name of new Set([...this.#fields.keys(), ...Object.keys(this.#raw)])) {
      const property = Reflect.getOwnPropertyDescriptor(this.#raw, name);
      const field = this.#fields.get(name);
      if (property && (field ? property.get !== field.get : isPlain(property))) {
        this.#addAccessor(name);
        wasRedefined = true;
      }
    }
    return wasRedefined;
  }

  /** Leaves alone a field that is read-only, or an accessor of the app's. */
  #addAccessor(name: string | symbol): void {
    if (typeof name === 'symbol') return;
    this.#fields.delete(name);
    const property = Reflect.getOwnPropertyDescriptor(this.#raw, name);
    if (!property || !isPlain(property)) return;
    const [raw, traps] = [this.#raw, this.#traps];
    const field = { value: property.value, get: (): unknown => traps.get(name, field.value) };
    this.#fields.set(name, field);
    Reflect.defineProperty(raw, name, {
      get: field.get,
      set(value: unknown) {
        // A copy by descriptors has this setter too, and must not write to the original.
        if (isCopyOf(this, raw)) Object.defineProperty(this, name, { value, ...PLAIN });
        else traps.set(name, value);
      },
    });
  }
}

function isPlain({ writable, enumerable, configurable }: PropertyDescriptor): boolean {
  return Boolean(writable && enumerable && configurable);
}
