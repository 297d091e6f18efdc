/** A receiver reads each message in one task. A large one is sent in parts, so that a page can draw in between. */

import type { Operations } from '../graph/operations.ts';
import { type ChannelToContext, type FromHub, Message } from './messages.ts';

/** About 3 ms of reading. */
const ITEMS_PER_PART = 20_000;
/** A segment's bytes are only copied, so this many of them take about as long as one item. */
const BYTES_PER_ITEM = 50;

function operationsOf(message: FromHub): Operations | undefined {
  if (message[0] === Message.Snapshot) return message[1].operations;
  return message[0] === Message.Update || message[0] === Message.Handover ? message[2] : undefined;
}

function withOperations(message: FromHub, operations: Operations): FromHub {
  const parts = message as unknown[];
  return (
    message[0] === Message.Snapshot ? parts.with(1, { ...message[1], operations }) : parts.with(2, operations)
  ) as FromHub;
}

/** `bytes` is the message's size. */
export function sendInParts(message: FromHub, bytes: number, channel: ChannelToContext): void {
  const operations = operationsOf(message) ?? [];
  const count = Math.ceil((operations.length + bytes / BYTES_PER_ITEM) / ITEMS_PER_PART);
  const step = Math.ceil(operations.length / count);
  let at = 0;
  for (; operations.length - at > step; at += step) channel.post([Message.Part, operations.slice(at, at + step)]);
  channel.post(at ? withOperations(message, operations.slice(at)) : message);
}

/** Makes one port's message handler. `receive` gets only whole messages, so one that is cut short has no effect. */
export function joiningParts(receive: (message: FromHub) => void): (message: FromHub) => void {
  const parts: Operations[] = [];
  return (message) => {
    const last = parts.length ? operationsOf(message) : undefined;
    if (message[0] === Message.Part) parts.push(message[1]);
    else receive(last ? withOperations(message, ([] as Operations).concat(...parts.splice(0), last)) : message);
  };
}
