import { badArgument } from '../base/errors.ts';
import { prototypesOf } from '../observe/classes/prototypes.ts';
import { nameIfUnnamed } from '../observe/register-class.ts';
import { checkMember } from './declaration.ts';

export type TypeConstructor<T> = new () => T;

const typesByClass = new WeakMap<object, Map<string, TypeConstructor<object>>>();
let isUsed = false;

/**
 * Field decorator: names the class of a field's value, or of its items if that is a collection. When PersistenceV2
 * restores the field, it builds each such object with `new type()`, so fields that the class has gained get defaults.
 * So do those of an object that another context puts there.
 */
export function Type<T>(type: TypeConstructor<T>): PropertyDecorator {
  if (typeof type !== 'function' || !type.prototype) {
    throw badArgument('The argument of @Type', 'a class that is defined before this one', type);
  }
  nameIfUnnamed(type);
  isUsed = true;
  return (holder, name, property?: unknown) => {
    checkMember('Type', 'field', holder, name, property);
    const types = typesByClass.get(holder) ?? new Map<string, TypeConstructor<object>>();
    typesByClass.set(holder, types.set(name as string, type as TypeConstructor<object>));
  };
}

/** Whether any class that has been loaded uses `@Type`. */
export function isTypeUsed(): boolean {
  return isUsed;
}

/** The class that `@Type` gives for a field of `instance`, if it gives one. */
export function declaredTypeOf(instance: object, field: string): TypeConstructor<object> | undefined {
  const types = prototypesOf(instance).map((prototype) => typesByClass.get(prototype)?.get(field));
  // With `@Type(Node) next` inside Node, the decorator may have been given the class as it was before @ObservedV2.
  return types.find(Boolean)?.prototype.constructor;
}
