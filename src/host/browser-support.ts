/**
 * Tells a browser that is too old at once, before it fails somewhere inside with a message that helps nobody. Of all
 * the features that the code needs, these came last to some engine.
 */

import { BusinessError, ErrorCode } from '../core/base/errors.ts';

export function checkBrowser(): void {
  if (typeof document === 'undefined') {
    throw unsupported('startApp belongs in a page. Elsewhere the stores work without it.');
  }
  const refusal = refusalFor('arkstage needs', 'Chrome 110, Firefox 115 or Safari 16.4', {
    Worker: typeof Worker === 'function',
    BroadcastChannel: typeof BroadcastChannel === 'function',
    'Array.prototype.toSorted': 'toSorted' in Array.prototype,
    'lookbehind in regular expressions': matchesEmptyText('(?<!a)'),
  });
  if (refusal) throw refusal;
}

export function refusalFor(whoNeeds: string, oldest: string, has: Record<string, boolean>): BusinessError | undefined {
  const missing = Object.keys(has).find((feature) => !has[feature]);
  if (!missing) return undefined;
  return unsupported(`This browser has no ${missing}, which ${whoNeeds}. Use ${oldest}, or a later version.`);
}

/** The result of a match is used, since a minifier may drop a pattern that is only built. */
function matchesEmptyText(pattern: string): boolean {
  try {
    return new RegExp(pattern).test('');
  } catch {
    return false;
  }
}

function unsupported(message: string): BusinessError {
  return new BusinessError(ErrorCode.UnsupportedBrowser, message);
}
