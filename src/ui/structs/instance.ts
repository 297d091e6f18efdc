import type { Cancel } from '../../core/base/platform.ts';
import { startWaitingReactions } from '../../core/decorators/reactions.ts';
import { tracedClassOf } from '../../core/observe/classes/traced-classes.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import type { Creation, StructField, Variable } from './field.ts';
import type { StateVariable } from './state-variable.ts';
import { badComponent, fieldsOf, type Struct, type StructClass, type StructHost } from './struct.ts';

/** What the call that creates a component gives it. */
interface Origin extends Pick<Creation, 'passed' | 'followed' | 'rerunParentUnit'> {
  parent: Instance | undefined;
  storage: LocalStorage | undefined;
  trailingBlock: (() => void) | undefined;
  uiContext: object;
}

let created = 0;

/** The state of one custom component: the struct's object, its variables, and what it provides to those below. */
export class Instance implements StructHost {
  readonly struct: Struct;
  readonly variables = new Map<string, Variable>();
  readonly uiContext: object;
  readonly uniqueId: number = ++created;
  readonly releases: Cancel[] = [];
  readonly #type: StructClass;
  readonly #parent: Instance | undefined;
  readonly #storage: LocalStorage;
  readonly #provided = new Map<string, Variable>();
  readonly #followers = new Map<string, (value: unknown) => void>();

  /** If an initialiser throws, nothing stays subscribed. */
  constructor(type: StructClass, origin: Origin) {
    this.#type = type;
    this.#parent = origin.parent;
    this.#storage = origin.storage ?? (origin.parent ? origin.parent.#storage : new LocalStorage());
    this.uiContext = origin.uiContext;
    this.struct = new type(this);
    try {
      this.#initialise(origin);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  follow(followed: ReadonlyMap<string, unknown>): void {
    for (const [name, value] of followed) this.#followers.get(name)?.(value);
  }

  /** Calls a lifecycle method, if the struct has it. */
  call(method: string, ...args: unknown[]): unknown {
    return Reflect.get(this.struct, method)?.apply(this.struct, args);
  }

  release(): void {
    for (const release of this.releases.splice(0)) release();
  }

  findProvided(key: string): Variable | undefined {
    const parent = this.#parent;
    return parent && (parent.#provided.get(key) ?? parent.findProvided(key));
  }

  #initialise(origin: Origin): void {
    const { struct } = this;
    const fields = fieldsOf(this.#type);
    for (const field of fields) {
      const creation = this.#creationOf(field, origin);
      const variable = field.kind.variable?.(creation);
      if (variable) this.variables.set(field.name, variable);
      else Reflect.set(struct, field.name, field.kind.value?.(creation) ?? creation.initial());
    }
    for (const { name, kind } of fields) {
      const value = kind.isAssignedLast ? origin.passed[name] : undefined;
      if (value !== undefined) Reflect.set(struct, name, value);
    }
    if (origin.trailingBlock) Reflect.set(struct, this.#slotName(), origin.trailingBlock);
    for (const { name, watch } of fields) {
      if (watch) (this.variables.get(name) as StateVariable).onChange = () => this.call(watch(), name);
    }
    startWaitingReactions();
    tracedClassOf(struct).start?.(struct);
  }

  #creationOf(field: StructField, { passed, followed, rerunParentUnit }: Origin): Creation {
    return {
      field,
      passed,
      followed,
      rerunParentUnit,
      label: `@${field.kind.name} ${field.name} of ${this.#type.name}`,
      storage: this.#storage,
      initial: () => field.initial?.call(this.struct),
      findProvided: (key) => this.findProvided(key),
      provide: (key, variable) => this.#provided.set(key, variable),
      follow: (take) => this.#followers.set(field.name, take),
      onRelease: (release) => this.releases.push(release),
    };
  }

  #slotName(): string {
    const slot = fieldsOf(this.#type).findLast(({ kind }) => kind.name === 'BuilderParam');
    if (slot) return slot.name;
    throw badComponent(`${this.#type.name} is given a block, but has no @BuilderParam to hold it. Add one.`);
  }
}
