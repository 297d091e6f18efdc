import { Message, type Ordered } from '../protocol/messages.ts';
import type { Replica } from './replica.ts';

/**
 * Messages that have arrived but are not applied yet. A rebase redoes every unconfirmed write, so one per message would
 * be quadratic under a large backlog. Messages wait until they bring comparable work; the backlog's confirmations are
 * on their way, so that cannot take long.
 */
export class Inbox {
  readonly #replica: Replica;
  #messages: Ordered[] = [];
  /** Roughly how much work they hold. */
  #size = 0;

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  /** Returns whether it is now worth applying them. */
  add(message: Ordered): boolean {
    const { sent, confirmed, size: unconfirmedSize } = this.#replica.outbox;
    this.#messages.push(message);
    if (message[0] === Message.Confirmed && this.#messages.length === 1) return true;
    this.#size += message[0] === Message.Update ? message[2].length : unconfirmedSize / (sent - confirmed);
    return 4 * this.#size + 1000 >= unconfirmedSize;
  }

  take(): Ordered[] {
    const messages = this.#messages;
    this.#messages = [];
    this.#size = 0;
    return messages;
  }
}
