import { BusinessError, badArgument, describe, ErrorCode, messageOf } from '../../core/base/errors.ts';
import { warn } from '../../core/base/reporter.ts';
import { untracked } from '../../core/signals/signal.ts';

/** A device's JSON.stringify passes by the accessors of traced fields, so reading them here must not count. */
export function defaultKey(item: unknown, index: number): string {
  try {
    return `${index}__${untracked(() => JSON.stringify(item))}`;
  } catch (cause) {
    const message = `Item ${index} of a loop has no default key (${messageOf(cause)}). Give the loop a key function.`;
    throw new BusinessError(ErrorCode.BadArgument, message, { cause });
  }
}

export function warnOfDuplicate(loop: string, key: unknown, outcome: string): void {
  warn(`${loop} has several items with the key ${describe(key)}, so ${outcome}. Give each item a key of its own.`);
}

/** As on a device, a loop over nothing shows nothing. */
export function itemsOf(loop: string, items: unknown): readonly unknown[] {
  if (items === undefined || items === null) return [];
  if (Array.isArray(items)) return items;
  throw badArgument(`The first argument of ${loop}`, 'an array', items);
}
