import type { RowRequest } from '../../row-protocol.ts';
import type { View } from '../component.ts';
import type { Loop } from './items.ts';

const sent = new WeakMap<View, string>();

/** Tells the worker, unless it knows already. It has to be told again once any index has got another row. */
export function requestRows({ head, revision }: Loop, request: RowRequest): void {
  const key = JSON.stringify([request, revision]);
  if (sent.get(head) !== key) head.emit('onRange', request);
  sent.set(head, key);
}
