/** The classes that `struct` declarations are compiled to, and what they declare. */

import { BusinessError, ErrorCode } from '../../core/base/errors.ts';
import type { Cancel } from '../../core/base/platform.ts';
import { clearAllMonitors } from '../../core/decorators/added-monitors.ts';
import { startReactions } from '../../core/decorators/reactions.ts';
import { declareTracedField, declareV2Class } from '../../core/observe/classes/traced-classes.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';
import { observeInstance } from '../../core/observe/views/instances.ts';
import type { StructField, Variable } from './field.ts';

/** An instance's place in a page. */
export interface StructHost {
  readonly variables: ReadonlyMap<string, Variable>;
  readonly uiContext: object;
  readonly uniqueId: number;
  /** These run when the component ends. */
  readonly releases: Cancel[];
}

export type StructClass = new (host: StructHost) => Struct;

const hosts = new WeakMap<object, StructHost>();
const declared = new WeakMap<StructClass, StructField[]>();

export class Struct {
  constructor(host: StructHost) {
    if (!host?.variables) {
      throw badComponent(`${new.target.name} is a component, so only build() or a @Builder can create it.`);
    }
    hosts.set(keepInContext(this), host);
  }

  build(): void {}

  getUIContext(): object {
    return (hosts.get(this) as StructHost).uiContext;
  }

  getUniqueId(): number {
    return (hosts.get(this) as StructHost).uniqueId;
  }
}

export function hostOf(instance: unknown): StructHost | undefined {
  return hosts.get(instance as object);
}

export function fieldsOf(type: StructClass): StructField[] {
  return declared.get(type) ?? [];
}

/** Lets `@Monitor`, `@Computed` and `addMonitor` take a struct for an `@ObservedV2` class. */
export function declareV2Struct(type: StructClass): void {
  declareV2Class(type.prototype, { start: startV2Struct, observe: observeInstance });
}

function startV2Struct(struct: object): void {
  hostOf(struct)?.releases.push(startReactions(struct), () => clearAllMonitors(struct));
}

export function declareField(type: StructClass, field: StructField): void {
  const { name, kind } = field;
  declared.set(type, [...fieldsOf(type), field]);
  if (!kind.variable) return;
  declareTracedField(type.prototype, name);
  Object.defineProperty(type.prototype, name, {
    configurable: true,
    get() {
      return hosts.get(this)?.variables.get(name)?.get();
    },
    set(value: unknown) {
      const variable = hosts.get(this)?.variables.get(name);
      if (!variable) {
        throw badComponent(`${name} of ${type.name} was assigned before its own initialiser. Declare it earlier.`);
      }
      kind.refuseAssignment?.(`@${kind.name} ${name} of ${type.name}`);
      variable.set(value);
    },
  });
}

/** A `@LocalBuilder` keeps its own component as `this`, wherever it is passed. */
export function declareLocalBuilder(type: StructClass, name: string): void {
  const method: () => void = Reflect.get(type.prototype, name);
  Object.defineProperty(type.prototype, name, {
    get() {
      return method.bind(this);
    },
  });
}

/** For the kinds of field that only the parent sets. */
export function refuseAssignment(label: string): never {
  throw badComponent(`${label} cannot be assigned. Change its fields, or have the parent replace it.`);
}

export function badComponent(message: string, code: ErrorCode = ErrorCode.BadComponent): BusinessError {
  return new BusinessError(code, message);
}
