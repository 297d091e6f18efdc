/** What each decorator makes of its field when a component is created. */

import { ErrorCode } from '../../core/base/errors.ts';
import { isObject, isUnchanged } from '../../core/base/identity.ts';
import type { Cancel } from '../../core/base/platform.ts';
import { ignore } from '../../core/base/waiting.ts';
import { isContextBound } from '../../core/observe/context-bound.ts';
import { isSame, isV1Proxy } from '../../core/observe/registry.ts';
import { deepCopy } from '../../core/observe/views/deep-copy.ts';
import { AppStorage } from '../../core/stores/v1/app-storage.ts';
import { Cell } from '../../core/stores/v1/cell.ts';
import type { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import type { SubscribedAbstractProperty } from '../../core/stores/v1/properties.ts';
import { originOf } from './arguments.ts';
import { checkV1Value, type Source, StateVariable, Subscriber } from './state-variable.ts';
import { badComponent, hostOf, type StructField, type V1Kind, type V2Kind, type Variable } from './struct.ts';
import { TracedValue } from './traced-value.ts';

/** One field of a component that is being created. */
export interface Creation {
  readonly field: StructField;
  /** As in `@State count of Counter`. */
  readonly label: string;
  /** The parent's arguments. */
  readonly passed: Record<string, unknown>;
  /** Values of those that are `FOLLOWED`, which the parent's unit has read. */
  readonly followed: ReadonlyMap<string, unknown>;
  readonly storage: LocalStorage;
  initial(): unknown;
  findProvided(key: string): Variable | undefined;
  provide(key: string, variable: Variable): void;
  /** `take` gets the parent's value each time that the parent's unit reruns. */
  follow(take: (value: unknown) => void): void;
  rerunParentUnit(): void;
  onRelease(release: Cancel): void;
}

/** The parent's unit reads these arguments each time that it runs, and the others only once. */
export const FOLLOWED: readonly StructField['kind'][] = ['Prop', 'ObjectLink', 'Param'];
/** The parent's value for these is assigned after all the initialisers have run. */
export const ASSIGNED_LAST: readonly StructField['kind'][] = ['Plain', 'BuilderParam', 'State', 'Provide'];

export function createVariable(creation: Creation): Variable | undefined {
  const { kind } = creation.field;
  if (kind in V2_VARIABLES) return V2_VARIABLES[kind as V2Kind](creation);
  if (!(kind in V1_SOURCES)) return undefined;
  const variable = new StateVariable(creation.label, V1_SOURCES[kind as V1Kind](creation));
  creation.onRelease(() => variable.release());
  if (kind === 'Provide') provideV1(creation, variable);
  return variable;
}

export function plainValue({ field, passed, initial }: Creation): unknown {
  return field.kind === 'Event' ? (passed[field.name] ?? initial() ?? ignore) : initial();
}

const V1_SOURCES: Record<V1Kind, (creation: Creation) => Source> = {
  State: (creation) => newCell(creation, creation.initial()),
  Provide: (creation) => newCell(creation, creation.initial()),
  Prop: copyOfParents,
  Link({ field, label, passed }) {
    const [holder, name] = originOf(passed, field.name);
    const variable = hostOf(holder)?.variables.get(name);
    if (variable instanceof StateVariable) return variable.source;
    throw badComponent(
      `${label} needs a V1 state variable of its parent, as in { ${field.name}: this.${field.name} }.`,
    );
  },
  ObjectLink(creation) {
    const cell = newCell(creation, creation.followed.get(creation.field.name));
    creation.follow((value) => isSame(value, cell.value) || cell.set(checkV1Value(creation.label, value)));
    return cell;
  },
  Consume(creation) {
    const key = keyOf(creation);
    const provided = creation.findProvided(`V1 ${key}`);
    if (provided) return (provided as StateVariable).source;
    if (creation.field.initial) return newCell(creation, creation.initial());
    const message = `${creation.label} has no @Provide of "${key}" above it. Add one, or give the variable a default.`;
    throw badComponent(message, ErrorCode.NoProvider);
  },
  StorageLink: (creation) => subscribe(creation, AppStorage, 'setAndLink'),
  StorageProp: (creation) => subscribe(creation, AppStorage, 'setAndProp'),
  LocalStorageLink: (creation) => subscribe(creation, creation.storage, 'setAndLink'),
  LocalStorageProp: (creation) => subscribe(creation, creation.storage, 'setAndProp'),
};

const V2_VARIABLES: Record<V2Kind, (creation: Creation) => Variable> = {
  Local: ({ initial }) => new TracedValue(initial()),
  Once: ({ field: { name }, passed, initial }) => new TracedValue(name in passed ? passed[name] : initial()),
  Param({ field: { name }, followed, initial, follow }) {
    const variable = new TracedValue(followed.has(name) ? followed.get(name) : initial());
    follow((value) => variable.follow(value));
    return variable;
  },
  Provider(creation) {
    const variable = new TracedValue(creation.initial());
    creation.provide(`V2 ${keyOf(creation)}`, variable);
    return variable;
  },
  Consumer: (creation) => creation.findProvided(`V2 ${keyOf(creation)}`) ?? new TracedValue(creation.initial()),
};

function keyOf({ field }: Creation): string {
  const option = field.option?.();
  return String((isObject(option) ? Reflect.get(option, 'allowOverride') : option) || field.name);
}

function newCell({ field, label }: Creation, value: unknown): Cell {
  return new Cell(field.name, checkV1Value(label, value));
}

function copyOfParents(creation: Creation): Source {
  let original = creation.followed.get(creation.field.name);
  let hasChanged = false;
  const cell = newCell(
    creation,
    original === undefined ? creation.initial() : deepCopy(checkV1Value(creation.label, original)),
  );
  const subscriber = new Subscriber(
    () => original,
    () => {
      hasChanged = true;
      creation.rerunParentUnit();
    },
  );
  creation.onRelease(() => subscriber.stop());
  creation.follow((value) => {
    // Nothing tells whether an object that nobody observes has changed, so a device copies it at every rerun.
    const isUnobserved = isObject(value) && !isV1Proxy(value) && !isContextBound(value);
    if (!hasChanged && !isUnobserved && isUnchanged(original, value)) return;
    [original, hasChanged] = [checkV1Value(creation.label, value), false];
    subscriber.readAgain();
    cell.set(deepCopy(value));
  });
  return cell;
}

function subscribe(
  creation: Creation,
  store: typeof AppStorage | LocalStorage,
  method: 'setAndLink' | 'setAndProp',
): Source {
  const key = creation.field.option?.() as string;
  const handle: SubscribedAbstractProperty<unknown> = store[method](key, creation.initial());
  creation.onRelease(() => handle.aboutToBeDeleted());
  return handle;
}

function provideV1(creation: Creation, variable: StateVariable): void {
  const { field, label } = creation;
  const mayOverride = isObject(field.option?.());
  for (const key of new Set([keyOf(creation), field.name])) {
    if (!mayOverride && creation.findProvided(`V1 ${key}`)) {
      const remedy = `Use another name, or @Provide({ allowOverride: '${key}' }).`;
      throw badComponent(
        `${label} provides "${key}", as a component above it does. ${remedy}`,
        ErrorCode.ProvidedTwice,
      );
    }
    creation.provide(`V1 ${key}`, variable);
  }
}
