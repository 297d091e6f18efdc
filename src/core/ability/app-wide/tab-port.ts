import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import type { ClosablePort } from '../../base/platform.ts';

type Listener = (event: MessageEvent) => void;

/** A port to another tab, which can be used before it is known which. Messages wait until `open`. */
export class TabPort implements ClosablePort {
  /** Counts the messages received, so that a caller can tell whether any are still coming. */
  heard = 0;
  readonly #listeners = new Set<Listener>();
  readonly #unsent: unknown[] = [];
  #port: ClosablePort | undefined;

  get isOpen(): boolean {
    return this.#port !== undefined;
  }

  /** `port` is a broadcast port. */
  open(port: ClosablePort): this {
    this.#port = port;
    port.addEventListener('message', (event) => {
      this.heard++;
      for (const listener of [...this.#listeners]) listener(event);
    });
    for (const message of this.#unsent.splice(0)) port.postMessage(message, []);
    return this;
  }

  /** A broadcast cannot transfer. It copies what it can, such as an ArrayBuffer. */
  postMessage(message: unknown, transferred: Transferable[]): void {
    if (transferred.length) checkCopyable(transferred);
    if (this.#port) this.#port.postMessage(message, []);
    else this.#unsent.push(message);
  }

  addEventListener(type: string, listener: Listener): void {
    if (type === 'message') this.#listeners.add(listener);
  }

  removeEventListener(_type: string, listener: Listener): void {
    this.#listeners.delete(listener);
  }

  close(): void {
    this.#port?.close();
  }
}

function checkCopyable(transferred: Transferable[]): void {
  try {
    structuredClone(transferred);
  } catch (cause) {
    throw new BusinessError(
      ErrorCode.UnsupportedValue,
      "An ability with scope 'app' may run in another tab, so it can be given only what can be copied. " +
        messageOf(cause),
    );
  }
}
