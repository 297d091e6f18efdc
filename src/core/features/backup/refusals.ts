/** The errors with which a file is refused. */

import { BusinessError, ErrorCode } from '../../base/errors.ts';

export function refusal(problem: string, remedy: string, code: ErrorCode = ErrorCode.BadFile): BusinessError {
  return new BusinessError(code, `${problem}, so nothing was imported. ${remedy}`);
}

export function damagedFile(cause: string): BusinessError {
  return refusal(`The file is damaged (${cause})`, 'Use an unchanged copy of it, or export the data again.');
}

/** Checks one rule of the format. The reader adds the number of the line to `problem`. */
export function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new TypeError(problem);
}
