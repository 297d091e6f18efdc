/** The object literal in a call of a custom component or a builder, whose properties are evaluated only when needed. */

import { BusinessError, ErrorCode } from '../../core/base/errors.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';

/** A property written as `this.name` is kept as that pair, since a `@Link` wants the variable and not its value. */
type Argument = (() => unknown) | [holder: object, name: string];

const argumentsOf = new WeakMap<object, Record<string, Argument>>();

/** An object that reads each property from the caller's expression, as a builder's one object argument does. */
export function byReference(properties: Record<string, Argument>): object {
  const object = keepInContext({});
  for (const [name, argument] of Object.entries(properties)) {
    const get = (): unknown => (typeof argument === 'function' ? argument() : Reflect.get(...argument));
    Object.defineProperty(object, name, { enumerable: true, get, set: () => refuseAssignment(name) });
  }
  argumentsOf.set(object, properties);
  return object;
}

/** The same as an ordinary object, for a builder that has other arguments too. */
export function byValue(value: unknown): unknown {
  return argumentsOf.has(value as object) ? { ...(value as object) } : value;
}

/** The member that a property was written as, through any builders that have passed it on. */
export function originOf(holder: object, name: string): [holder: object, name: string] {
  const argument = argumentsOf.get(holder)?.[name];
  return Array.isArray(argument) ? originOf(...argument) : [holder, name];
}

function refuseAssignment(name: string): never {
  throw new BusinessError(
    ErrorCode.BuilderArgumentAssigned,
    `A builder cannot assign to ${name} of its argument. Change the caller's variable, or pass UIUtils.makeBinding.`,
  );
}
