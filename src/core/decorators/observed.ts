/** V1's class and field decorators. */

import { badArgument, checkFunction } from '../base/errors.ts';
import type { Class } from '../observe/classes/names.ts';
import { observedPrototypes, trackedFields } from '../observe/classes/v1-classes.ts';
import { aroundConstruction } from '../observe/register-class.ts';
import { viewOf } from '../observe/views/factory.ts';

/**
 * Class decorator: `new` gives an observed object, whose first-level changes reach whoever holds it. Instances keep
 * their methods in other contexts and on disk.
 */
export function Observed<T extends Class>(type: T): T {
  checkFunction(type, 'What @Observed decorates');
  observedPrototypes.add(type.prototype);
  return aroundConstruction(type, (make) => viewOf(make()) as object);
}

/**
 * Field decorator: in a class that has any, only changes to the marked fields notify props. The other fields are
 * still shared and saved, and `watch` still sees them.
 */
export function Track(prototype: object, field: string): void;
export function Track(value: undefined, context: { readonly kind: 'field' }): void;
export function Track(prototype: object | undefined, field: unknown): void {
  if (typeof field === 'string' && prototype) {
    trackField(prototype, field);
    return;
  }
  const context = field as ClassFieldDecoratorContext<object> | undefined;
  if (context?.kind !== 'field') throw badArgument('What @Track decorates', 'a class field', prototype);
  // A standard decorator meets its class only through an instance.
  context.addInitializer(function () {
    trackField(Object.getPrototypeOf(this), context.name);
  });
}

function trackField(prototype: object, field: unknown): void {
  trackedFields.set(prototype, (trackedFields.get(prototype) ?? new Set()).add(field));
}
