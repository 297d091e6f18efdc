import { declaredTypeOf, type TypeConstructor } from '../../decorators/type.ts';
import { nameOf } from '../../observe/classes/names.ts';

/** Builds the stored objects that have no default of their own: `@Type`'s class, or `defaultSubCreator`. */
export interface Maker {
  readonly label: string;
  make(): unknown;
}

const makers = new WeakMap<object, Maker>();

/** A class has one maker, so what is learnt about the class can be kept under it. */
export function makerOf(type: TypeConstructor<unknown>): Maker {
  if (!makers.has(type)) {
    makers.set(type, {
      // `registerClass` may rename the class later.
      get label() {
        return nameOf(type);
      },
      make: () => new type(),
    });
  }
  return makers.get(type) as Maker;
}

/** Undefined unless the field has `@Type`. */
export function makerOfField(instance: object, field: string): Maker | undefined {
  const type = declaredTypeOf(instance, field);
  return type && makerOf(type);
}
