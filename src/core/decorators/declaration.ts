/** Checks that every V2 decorator makes on what it is applied to. */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import { isObject } from '../base/identity.ts';
import { warn } from '../base/reporter.ts';
import { isV2Instance } from '../observe/classes/traced-classes.ts';

type MemberKind = 'field' | 'getter' | 'method';

/** A standard decorator gets a context object where a legacy one gets a name, or nothing. */
export function refuseStandard(decorator: string, context: unknown): void {
  if (!isObject(context) || !('kind' in context)) return;
  throw new BusinessError(
    ErrorCode.BadDecorator,
    `@${decorator} was compiled as a standard decorator, but ArkUI's are the legacy kind. ` +
      'Set "experimentalDecorators": true in the compilerOptions of tsconfig.json, which also ends error TS1240.',
  );
}

/** Throws unless a decorator's arguments show that it is on a member of that kind. */
export function checkMember(
  decorator: string,
  wanted: MemberKind,
  owner: unknown,
  name: unknown,
  property: unknown,
): void {
  refuseStandard(decorator, name);
  const { get, set, value } = Object(property) as PropertyDescriptor;
  const actual = get ? 'getter' : set ? 'setter' : typeof value === 'function' ? 'method' : 'field';
  if (isObject(owner) && typeof name === 'string' && actual === wanted) return;
  const found = typeof name === 'string' ? `, but ${name} is a ${actual}` : ' that has a plain name';
  throw new BusinessError(ErrorCode.BadDecorator, `@${decorator} belongs on a ${wanted} of a class${found}.`);
}

const awaitingClassDecorator = new WeakSet<object>();

/**
 * Warns if the class lacks @ObservedV2. It checks in a microtask, since a class's decorator runs after its members'.
 */
export function expectObservedV2(decorator: string, owner: object): void {
  if (typeof owner === 'function' || awaitingClassDecorator.has(owner)) return;
  awaitingClassDecorator.add(owner);
  Promise.resolve().then(() => {
    if (isV2Instance(Object.create(owner))) return;
    warn(`${owner.constructor.name} uses @${decorator}, which needs @ObservedV2 on the class in order to work.`);
  });
}
