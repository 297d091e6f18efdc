/** A receiver reads each message in one task. A large update is sent in parts, so that a page can draw in between. */

import type { Operations } from '../graph/operations.ts';
import { type ChannelToContext, type FromHub, Message } from './messages.ts';

/** About 3 ms of reading. */
const ITEMS_PER_PART = 20_000;

type UpdateMessage = Extract<FromHub, { 0: Message.Update | Message.Handover }>;

function isUpdate(message: FromHub): message is UpdateMessage {
  return message[0] === Message.Update || message[0] === Message.Handover;
}

export function sendInParts(message: FromHub, channel: ChannelToContext): void {
  if (!isUpdate(message) || message[2].length <= ITEMS_PER_PART) {
    channel.post(message);
    return;
  }
  const operations = message[2];
  let at = 0;
  for (; operations.length - at > ITEMS_PER_PART; at += ITEMS_PER_PART) {
    channel.post([Message.Part, operations.slice(at, at + ITEMS_PER_PART)]);
  }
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
