import { BusinessError, badArgument, ErrorCode } from '../base/errors.ts';
import { refusedPlatformClassOf } from './access.ts';
import { compareWithNamesakes } from './class-warnings.ts';
import { type Class, DEEP_MARK, nameClass, ownNameOf } from './classes/names.ts';
import { decoratedClasses } from './classes/prototypes.ts';
import { classLoaded } from './late-classes.ts';
import { targetOf } from './registry.ts';

/**
 * Gives a class the name by which other contexts, and later builds, know it. Its instances then arrive with their
 * methods wherever the same name is registered. Saved data holds the name, so keep it stable.
 *
 * `@Observed` and `@ObservedV2` register a class under its own name. Call this for other classes, or where a minifier
 * renames them. It throws for a class of the platform that cannot cross, such as URL, and for a subclass of one.
 * EventTarget may be extended.
 */
export function registerClass(type: Class, name: string): void {
  if (typeof (type as unknown) !== 'function' || !type.prototype) {
    throw badArgument('The first argument of registerClass', 'a class', type);
  }
  if (typeof name !== 'string' || !name || name.startsWith(DEEP_MARK)) {
    throw badArgument('The name in registerClass', `a string with text, which does not start with ${DEEP_MARK}`, name);
  }
  const platformClass = refusedPlatformClassOf(type.prototype);
  if (platformClass) {
    throw new BusinessError(
      ErrorCode.BadArgument,
      `${type.name} cannot be registered: the platform keeps the state of each ${platformClass}, so it cannot cross to ` +
        'other contexts. Store plain data in its place, such as a string, and make the object from that.',
    );
  }
  giveName(type, name);
}

function giveName(type: Class, name: string): void {
  nameClass(type, name);
  classLoaded(name);
}

/** Registers a class under its own name, unless it has a name already or is built in. */
export function nameIfUnnamed(type: Class): void {
  const isBuiltIn = Reflect.get(globalThis, type.name) === type;
  if (type.name && !isBuiltIn && !ownNameOf(type.prototype)) giveName(type, type.name);
}

/** Registers a class under its own name, and returns a proxy of the class whose `new` goes through `construct`. */
export function aroundConstruction<T extends Class>(type: T, construct: (make: () => object) => object): T {
  if (type.name) giveName(type, type.name);
  const observedType = new Proxy(type, {
    construct(target, args, newTarget) {
      return construct(() => {
        const instance: object = Reflect.construct(target as never, args, newTarget);
        if (newTarget.prototype === target.prototype) compareWithNamesakes(targetOf(instance));
        return instance;
      });
    },
  });
  if (!decoratedClasses.has(type.prototype)) decoratedClasses.set(type.prototype, type);
  Object.defineProperty(type.prototype, 'constructor', { value: observedType });
  return observedType;
}
