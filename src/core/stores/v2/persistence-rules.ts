/** What PersistenceV2 refuses, over and above AppStorageV2. */

import { BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { isObject } from '../../base/identity.ts';
import { keyPath } from '../../base/paths.ts';
import { AREAS, type Area } from '../../graph/record-names.ts';
import { isClassInstance, kindOf } from '../../observe/access.ts';
import { nameIfUnnamed } from '../../observe/register-class.ts';
import { rawOf } from '../../observe/registry.ts';
import type { Maker } from './makers.ts';
import type { PersistenceErrors } from './persistence-errors.ts';

/** A device keeps its list of keys under this key. */
const RESERVED_KEY = '___keys_arr';
const DEFAULT_AREA_MODE = 1;
const REFUSED = [WeakSet, WeakMap, Boolean, Number, String, Symbol, BigInt, RegExp, Function, Promise, ArrayBuffer];

export function checkPersistableType(type: unknown): void {
  if (typeof type !== 'function') return;
  const refused = REFUSED.find((each) => type === each || type.prototype instanceof each);
  if (refused) throw unsupported(`The type ${refused.name}`);
}

export function checkPersistable(value: unknown, key: string): void {
  const refused = REFUSED.find((each) => value instanceof each);
  if (refused) throw unsupported(`The default of ${keyPath('PersistenceV2', key)}, a ${refused.name},`);
}

function unsupported(what: string): BusinessError {
  return new BusinessError(
    ErrorCode.UnsupportedType,
    `${what} cannot be stored by PersistenceV2. Use a class of your own, an Array, a Map, a Set or a Date.`,
  );
}

export function checkNotReserved(key: string, errors: PersistenceErrors): void {
  if (key !== RESERVED_KEY) return;
  const message = `The key ${RESERVED_KEY} is reserved. Choose another.`;
  if (!errors.callback) throw new Error(message);
  errors.tell(key, 'quota', message);
  throw new BusinessError(ErrorCode.BadKey, message);
}

export function areaOf(areaMode: unknown): Area {
  const mode = areaMode ?? DEFAULT_AREA_MODE;
  const area = typeof mode === 'number' && mode >= 0 ? AREAS[mode + 1] : undefined;
  if (area) return area;
  throw badArgument('areaMode', 'one of contextConstant.AreaMode.EL1 to EL5', areaMode, ErrorCode.BadArea);
}

/** Wraps `defaultSubCreator`. If that throws or returns a wrong value, the restore reports it. */
export function itemMakerOf(subCreator: unknown): Maker | undefined {
  if (subCreator === undefined || subCreator === null) return undefined;
  if (typeof subCreator !== 'function') {
    throw badArgument('defaultSubCreator', 'a function', subCreator, ErrorCode.NoDefault);
  }
  return {
    label: 'item',
    make() {
      const item: unknown = subCreator();
      if (!isObject(item) || kindOf(rawOf(item)) !== 'object') {
        const code = item === undefined || item === null ? ErrorCode.NoDefault : ErrorCode.UnsupportedType;
        throw badArgument('The result of defaultSubCreator', 'an object that is not a collection', item, code);
      }
      if (isClassInstance(item)) nameIfUnnamed(item.constructor);
      return item;
    },
  };
}
