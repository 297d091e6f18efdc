/** A receiver reads each message in one task. A large update is sent in parts, so that a page can draw in between. */

import type { Operations } from '../graph/operations.ts';
import { type ChannelToContext, type FromHub, Message } from './messages.ts';

/** About 3 ms of reading. */
const ITEMS_PER_PART = 20_000;
/** A segment's bytes are only copied, so this many of them take about as long as one item. */
const BYTES_PER_ITEM = 200;

type UpdateMessage = Extract<FromHub, { 0: Message.Update | Message.Handover }>;

function isUpdate(message: FromHub): message is UpdateMessage {
  return message[0] === Message.Update || message[0] === Message.Handover;
}

/** `bytes` is the message's size. */
export function sendInParts(message: FromHub, bytes: number, channel: ChannelToContext): void {
  const operations = isUpdate(message) ? message[2] : [];
  const count = Math.ceil((operations.length + bytes / BYTES_PER_ITEM) / ITEMS_PER_PART);
  if (count < 2 || !operations.length) {
    channel.post(message);
    return;
  }
  const step = Math.ceil(operations.length / count);
  let at = 0;
  for (; operations.length - at > step; at += step) channel.post([Message.Part, operations.slice(at, at + step)]);
  channel.post((message as unknown[]).with(2, operations.slice(at)) as UpdateMessage);
}

/**
 * Makes one port's message handler. `receive` gets only whole messages, so an update that is cut short has no effect.
 */
export function joiningParts(receive: (message: FromHub) => void): (message: FromHub) => void {
  const parts: Operations[] = [];
  return (message) => {
    if (message[0] === Message.Part) {
      parts.push(message[1]);
      return;
    }
    if (parts.length && isUpdate(message)) message[2] = ([] as Operations).concat(...parts.splice(0), message[2]);
    receive(message);
  };
}
