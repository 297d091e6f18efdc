/** The part of `rpc` that a Caller and a Callee use. */

import { sequenceOver } from '../../core/ability/by-call/message-sequence.ts';
import type { MessageSequence as Sequence } from '../../core/ability/calls/types.ts';

export const MessageSequence = { create: (): Sequence => sequenceOver([]) };

export enum TypeCode {
  INT8_ARRAY = 0,
  UINT8_ARRAY = 1,
  INT16_ARRAY = 2,
  UINT16_ARRAY = 3,
  INT32_ARRAY = 4,
  UINT32_ARRAY = 5,
  FLOAT32_ARRAY = 6,
  FLOAT64_ARRAY = 7,
  BIGINT64_ARRAY = 8,
  BIGUINT64_ARRAY = 9,
}
