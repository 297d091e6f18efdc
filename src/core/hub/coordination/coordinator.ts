import type { Locks } from '../../base/platform.ts';
import type { Coordinated } from './coordinated.ts';
import { HandlerQueue } from './handler-queue.ts';
import { InstanceFence } from './instance-fence.ts';

/** The hub's part in serial handlers and in abilities with `scope: 'app'`. Only apps that use those fetch it. */
export class Coordinator {
  readonly #handlers: HandlerQueue;
  readonly #instances: InstanceFence;

  constructor(hub: Coordinated) {
    this.#handlers = new HandlerQueue(hub);
    this.#instances = new InstanceFence(hub);
  }

  receive(context: string, message: unknown[]): void {
    this.#handlers.receive(context, message);
  }

  admit(context: string, lock: string, locks: Locks): Promise<void> {
    return this.#instances.admit(context, lock, locks);
  }

  leave(context: string): void {
    this.#handlers.leave(context);
  }
}
