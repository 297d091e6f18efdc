import { type Endpoint, expose, transfer, wrap } from 'comlink';
import { BusinessError, ErrorCode, messageOf } from '../base/errors.ts';
import type { Cancel, Clock, Port } from '../base/platform.ts';

type Method = (...args: never[]) => unknown;
export type Calls<T> = Record<keyof T, Method>;
export type ResultOf<M> = M extends (...args: never[]) => infer R ? Awaited<R> : never;

/** Comlink's own errors lose their `code`, so failures travel as data. */
type Reply = { value: unknown } | { code: number; message: string };
type Dispatch = (method: string, args: unknown[]) => Promise<Reply>;
type PortListener = (event: MessageEvent) => void;

/** A dead peer's lock can come free before its last messages arrive. This much silence means that they have. */
const QUIET_MS = 50;

export interface ChannelOptions<Incoming> {
  /** The calls that the other side may make. It can reach nothing else. A result may list what is `transferred`. */
  serve?: object;
  onMessage?(message: Incoming): void;
  /** A message has come that the browser could not read. */
  onUnreadable?(): void;
  /** May delay the handling of each message, but must keep their order. */
  admit?(handle: () => void): void;
}

/** Carries Comlink calls in both directions, and bare messages, on one port. Closing it rejects unanswered calls. */
export class Channel<Peer extends Calls<Peer>, Incoming extends unknown[], Outgoing extends unknown[]> {
  /** Counts the messages received, so that a caller can tell whether the peer has been silent. */
  heard = 0;
  readonly #port: Port;
  readonly #endpoint: Endpoint;
  readonly #listener: PortListener;
  readonly #unanswered = new Set<(error: Error) => void>();
  /** The Comlink proxy. It is kept once made, since Comlink sends a message when a proxy is garbage collected. */
  #peer: Dispatch | undefined;
  #closedBy: Error | undefined;

  constructor(port: Port, { serve = {}, onMessage, onUnreadable, admit }: ChannelOptions<Incoming>) {
    const comlinkListeners = new Set<PortListener>();
    this.#endpoint = {
      postMessage: (message: unknown, transferred: Transferable[] = []) => this.#send(message, transferred),
      addEventListener: (_: string, listener: PortListener) => comlinkListeners.add(listener),
      removeEventListener: (_: string, listener: PortListener) => comlinkListeners.delete(listener),
    } as unknown as Endpoint;
    this.#port = port;
    const handle: PortListener = (event) => {
      if (this.#closedBy) return;
      if (event.type === 'messageerror') onUnreadable?.();
      else if (Array.isArray(event.data)) onMessage?.(event.data as Incoming);
      else if (isCallOrReply(event.data)) for (const listener of comlinkListeners) listener(event);
    };
    this.#listener = (event) => {
      this.heard++;
      if (admit) admit(() => handle(event));
      else handle(event);
    };
    expose(dispatcher(serve), this.#endpoint);
    port.addEventListener('message', this.#listener);
    port.addEventListener('messageerror', this.#listener);
    port.start?.();
  }

  get hasUnanswered(): boolean {
    return this.#unanswered.size > 0;
  }

  post(message: Outgoing): void {
    this.#send(message, []);
  }

  call<Name extends keyof Peer & string>(
    method: Name,
    args: Parameters<Peer[Name]>,
    transferred?: Transferable[],
  ): Promise<ResultOf<Peer[Name]>> {
    if (this.#closedBy) return Promise.reject(this.#closedBy);
    this.#peer ??= wrap<Dispatch>(new WeakEndpoint(this.#endpoint)) as Dispatch;
    const peer = this.#peer;
    return new Promise((resolve, reject) => {
      this.#unanswered.add(reject);
      peer(method, transferred ? transfer(args, transferred) : args)
        .then((reply) => {
          if ('value' in reply) resolve(reply.value as ResultOf<Peer[Name]>);
          else reject(new BusinessError(reply.code, reply.message));
        })
        .catch(reject)
        .finally(() => this.#unanswered.delete(reject));
    });
  }

  /** Rejects every unanswered call, and every later one, with `reason`. */
  close(reason: Error): void {
    if (this.#closedBy) return;
    this.#closedBy = reason;
    this.#port.removeEventListener('message', this.#listener);
    this.#port.removeEventListener('messageerror', this.#listener);
    for (const reject of this.#unanswered) reject(reason);
    this.#unanswered.clear();
  }

  #send(message: unknown, transferred: Transferable[]): void {
    if (!this.#closedBy) this.#port.postMessage(message, transferred);
  }
}

/** Calls back once the count from `heard` has stopped rising, which means that no message is still on its way. */
export function onceQuiet(clock: Clock, heard: () => number, callback: () => void): Cancel {
  let cancel: Cancel;
  const wait = (before: number): void => {
    cancel = clock.after(QUIET_MS, () => (heard() === before ? callback() : wait(heard())));
  };
  wait(heard());
  return () => cancel();
}

/**
 * Comlink holds an endpoint until its proxy is collected, and our endpoint refers to the proxy through the channel.
 * Without a weak reference, neither would ever be freed. This cannot be a function that makes closures: a minifier
 * inlines that, and the closures then hold its caller's variables.
 */
class WeakEndpoint implements Endpoint {
  readonly #endpoint: WeakRef<Endpoint>;

  constructor(endpoint: Endpoint) {
    this.#endpoint = new WeakRef(endpoint);
  }

  postMessage(...args: Parameters<Endpoint['postMessage']>): void {
    this.#endpoint.deref()?.postMessage(...args);
  }

  addEventListener(...args: Parameters<Endpoint['addEventListener']>): void {
    this.#endpoint.deref()?.addEventListener(...args);
  }

  removeEventListener(...args: Parameters<Endpoint['removeEventListener']>): void {
    this.#endpoint.deref()?.removeEventListener(...args);
  }
}

/** Lets only plain calls and replies through. Comlink would also let the peer get or set any exposed property. */
function isCallOrReply(data: unknown): boolean {
  const { type, name, path, argumentList } = Object(data);
  if (type !== 'APPLY') return type === 'RAW' || (type === 'HANDLER' && name === 'throw');
  return (
    Array.isArray(path) &&
    !path.length &&
    Array.isArray(argumentList) &&
    argumentList.length === 2 &&
    argumentList[0]?.type === 'RAW' &&
    argumentList[1]?.type === 'RAW'
  );
}

function dispatcher(served: object): Dispatch {
  return async (method, args) => {
    try {
      if (!Object.hasOwn(served, method)) throw new Error(`There is no call named ${method}. Reload the page.`);
      const value = await Reflect.get(served, method)(...args);
      return transfer({ value }, value?.transferred ?? []);
    } catch (error) {
      return {
        code: error instanceof BusinessError ? error.code : ErrorCode.HubUnavailable,
        message: messageOf(error),
      };
    }
  };
}
