import type { ClosablePort } from '../../core/base/platform.ts';
import { type Lane, Thread } from './thread.ts';

type Listener = (event: MessageEvent) => void;

/** One direction of a message channel. */
export class Wire {
  readonly queue: unknown[] = [];
  readonly listeners = new Set<Listener>();
  sender: Thread | undefined;
  /** Set from the start of its port. */
  receiver: Thread | undefined;

  /** A message that carries a port is passed on as it is. */
  send(message: unknown, hasPort = false): void {
    this.queue.push(hasPort ? message : structuredClone(message));
    this.#announce();
  }

  open(receiver: Thread): void {
    if (this.receiver) return;
    this.receiver = receiver;
    for (const _ of this.queue) this.#announce();
  }

  /** Delivers the oldest message. Returns false if there was none. */
  deliver(): boolean {
    if (!this.queue.length) return false;
    const event = { data: this.queue.shift() } as MessageEvent;
    this.receiver?.run(() => {
      for (const listener of [...this.listeners]) listener(event);
    });
    return true;
  }

  #announce(): void {
    const { sender, receiver } = this;
    if (sender) receiver?.browser.courier?.post(messageLane(sender, receiver), receiver, () => this.deliver());
  }
}

/** A thread posts to itself only to start a new task, which takes no more time than a timer that is due. */
export function messageLane(sender: Thread, receiver: Thread): Lane {
  if (sender === receiver) return { kind: 'timer', name: `a task in ${sender.name}` };
  return { kind: 'message', name: `a message from ${sender.name} to ${receiver.name}` };
}

/** It belongs to the thread that made it, until another starts it. */
export class SimulatedPort implements ClosablePort {
  onStart: (() => void) | undefined;
  onClose: (() => void) | undefined;
  readonly #incoming: Wire;
  readonly #outgoing: () => Iterable<Wire>;
  #owner: Thread;

  constructor(owner: Thread, incoming: Wire, outgoing: () => Iterable<Wire>) {
    this.#owner = owner;
    this.#incoming = incoming;
    this.#outgoing = outgoing;
  }

  static pair(owner: Thread, out: Wire, back: Wire): [SimulatedPort, SimulatedPort] {
    return [new SimulatedPort(owner, back, () => [out]), new SimulatedPort(owner, out, () => [back])];
  }

  postMessage(message: unknown, transfer: Transferable[] = []): void {
    if (this.#owner.isDead) return;
    for (const wire of this.#outgoing()) {
      wire.sender = this.#owner;
      wire.send(message, transfer.length > 0);
      this.#owner.unsend = () => wire.queue.pop();
    }
  }

  addEventListener(type: string, listener: (event: never) => void): void {
    if (type === 'message') this.#incoming.listeners.add(listener as Listener);
  }

  removeEventListener(_type: string, listener: Listener): void {
    this.#incoming.listeners.delete(listener);
  }

  start(): void {
    this.#owner = Thread.current ?? this.#owner;
    this.#incoming.open(this.#owner);
    this.onStart?.();
  }

  close(): void {
    this.#incoming.listeners.clear();
    this.onClose?.();
  }
}
