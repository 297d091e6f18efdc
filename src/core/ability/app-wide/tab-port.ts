import { tagOf } from '../../base/bytes.ts';
import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { ClosablePort } from '../../base/platform.ts';
import type { Packed } from '../calls/pack.ts';

/** The types that a broadcast can carry. Callbacks, signals and iterators are sent as an `Array`. */
const CROSSES_TABS = /^(Array|ArrayBuffer|ImageData|ImageBitmap|FileList|DOM(Rect|Point|Quad|Matrix)\w*)$/;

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
  postMessage(message: unknown): void {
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

/** Throws for what a broadcast cannot carry to another tab. A message with such a value would be dropped unread. */
export function checkCrossesTabs({ aside = [], transferred = [] }: Packed): void {
  const tags = [...aside, ...transferred].map((each) => tagOf(ArrayBuffer.isView(each) ? each.buffer : each));
  const refused = tags.find((tag) => !CROSSES_TABS.test(tag));
  if (!refused) return;
  throw new BusinessError(
    ErrorCode.UnsupportedValue,
    `A value of type ${refused} cannot go to or from an ability with scope 'app', which may run in another tab. Pass plain data.`,
  );
}
