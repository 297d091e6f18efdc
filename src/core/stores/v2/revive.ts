import { BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { isObject } from '../../base/identity.ts';
import { ignore } from '../../base/waiting.ts';
import { currentContext } from '../../binding/current-context.ts';
import { kindOf } from '../../observe/access.ts';
import { nameIfUnnamed } from '../../observe/register-class.ts';
import { rawOf } from '../../observe/registry.ts';
import { checkType } from './connecting.ts';
import { makerOf } from './makers.ts';
import { namePlaces } from './repairs.ts';
import { Revival } from './revival.ts';

/**
 * Builds from plain data what PersistenceV2 would restore: an instance of `type`, with its defaults for missing fields
 * and `@Type` at every depth. An array gives an array of them. `data` is copied, and left as it is.
 *
 * A field that does not fit the class gets its default, and `onError` is told. The error's `cause` has the old values.
 *
 * @example
 * board.items = revive(Item, AppStorage.get<object[]>('items')!);
 */
export function revive<T>(type: new () => T, data: readonly unknown[]): T[];
export function revive<T>(type: new () => T, data: object): T;
export function revive(type: new () => unknown, data: object): unknown {
  checkType(type, 'revive');
  const kind = isObject(data) && kindOf(rawOf(data));
  if (kind !== 'object' && kind !== 'array') {
    throw badArgument('The data given to revive', 'an object with fields, or an array of them', data);
  }
  nameIfUnnamed(type);
  const revival = new Revival();
  const result = revival.build(data, makerOf(type));
  if (revival.mismatches.size) report(type.name, revival.mismatches);
  return result;
}

function report(className: string, mismatches: Map<string, unknown>): void {
  const { reporter, replica } = currentContext();
  const error = new BusinessError(
    ErrorCode.TypeMismatch,
    `In revive(${className}, data), ${namePlaces([...mismatches.keys()], String)} does not fit the class, so the ` +
      "default is used. This error's cause has the old values. Convert them before you call revive.",
    { cause: Object.fromEntries(mismatches) },
  );
  const tell = (): void => reporter.report(error);
  // A transaction may run several times, and only the run that is committed counts.
  if (replica.scope) replica.scope.addEffect({ undo: ignore, redo: () => void Promise.resolve().then(tell) });
  else tell();
}
