/** An event attribute sends the page no arguments, so the thresholds go as an attribute of their own. */

import type { Call } from '../tree/call.ts';

export function onVisibleAreaChange(call: Call, ratios: unknown, handler: unknown): void {
  call.set('visibleRatios', ratios).set('onVisibleAreaChange', handler);
}

export function onVisibleAreaApproximateChange(call: Call, options: { ratios?: unknown }, handler: unknown): void {
  call.set('approximateRatios', options?.ratios).set('onVisibleAreaApproximateChange', handler);
}
