/** The variables of a `@Component`. */

import { ErrorCode } from '../../core/base/errors.ts';
import { isObject, isUnchanged } from '../../core/base/identity.ts';
import { isContextBound } from '../../core/observe/context-bound.ts';
import { isSame, isV1Proxy } from '../../core/observe/registry.ts';
import { deepCopy } from '../../core/observe/views/deep-copy.ts';
import { AppStorage } from '../../core/stores/v1/app-storage.ts';
import { Cell } from '../../core/stores/v1/cell.ts';
import type { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import type { SubscribedAbstractProperty } from '../../core/stores/v1/properties.ts';
import { originOf } from './arguments.ts';
import { type Creation, type FieldKind, keyOf } from './field.ts';
import { checkV1Value, type Source, StateVariable, Subscriber } from './state-variable.ts';
import { badComponent, hostOf, refuseAssignment } from './struct.ts';

export const StateField: FieldKind = { name: 'State', isAssignedLast: true, variable: ownVariable };

export const ProvideField: FieldKind = { name: 'Provide', isAssignedLast: true, variable: providedVariable };

export const PropField: FieldKind = {
  name: 'Prop',
  isFollowed: true,
  variable: (creation) => variableOf(creation, copyOfParents(creation)),
};

export const LinkField: FieldKind = {
  name: 'Link',
  variable(creation) {
    const { field, label, passed } = creation;
    const [holder, name] = originOf(passed, field.name);
    const variable = hostOf(holder)?.variables.get(name);
    if (variable instanceof StateVariable) return variableOf(creation, variable.source);
    throw badComponent(
      `${label} needs a V1 state variable of its parent, as in { ${field.name}: this.${field.name} }.`,
    );
  },
};

export const ObjectLinkField: FieldKind = {
  name: 'ObjectLink',
  isFollowed: true,
  refuseAssignment,
  variable(creation) {
    const cell = newCell(creation, creation.followed.get(creation.field.name));
    creation.follow((value) => isSame(value, cell.value) || cell.set(checkV1Value(creation.label, value)));
    return variableOf(creation, cell);
  },
};

export const ConsumeField: FieldKind = {
  name: 'Consume',
  variable(creation) {
    const key = keyOf(creation.field);
    const provided = creation.findProvided(`V1 ${key}`);
    if (provided) return variableOf(creation, (provided as StateVariable).source);
    if (creation.field.initial) return ownVariable(creation);
    const message = `${creation.label} has no @Provide of "${key}" above it. Add one, or give the variable a default.`;
    throw badComponent(message, ErrorCode.NoProvider);
  },
};

export const StorageLinkField: FieldKind = {
  name: 'StorageLink',
  variable: (creation) => variableOf(creation, subscribe(creation, AppStorage, 'setAndLink')),
};

export const StoragePropField: FieldKind = {
  name: 'StorageProp',
  variable: (creation) => variableOf(creation, subscribe(creation, AppStorage, 'setAndProp')),
};

export const LocalStorageLinkField: FieldKind = {
  name: 'LocalStorageLink',
  variable: (creation) => variableOf(creation, subscribe(creation, creation.storage, 'setAndLink')),
};

export const LocalStoragePropField: FieldKind = {
  name: 'LocalStorageProp',
  variable: (creation) => variableOf(creation, subscribe(creation, creation.storage, 'setAndProp')),
};

function variableOf(creation: Creation, source: Source): StateVariable {
  const variable = new StateVariable(creation.label, source);
  creation.onRelease(() => variable.release());
  return variable;
}

function ownVariable(creation: Creation): StateVariable {
  return variableOf(creation, newCell(creation, creation.initial()));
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

function providedVariable(creation: Creation): StateVariable {
  const variable = ownVariable(creation);
  const { field, label } = creation;
  const mayOverride = isObject(field.option?.());
  for (const key of new Set([keyOf(field), field.name])) {
    if (!mayOverride && creation.findProvided(`V1 ${key}`)) {
      const remedy = `Use another name, or @Provide({ allowOverride: '${key}' }).`;
      throw badComponent(
        `${label} provides "${key}", as a component above it does. ${remedy}`,
        ErrorCode.ProvidedTwice,
      );
    }
    creation.provide(`V1 ${key}`, variable);
  }
  return variable;
}
