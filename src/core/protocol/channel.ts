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

/** The lock of a side that has died can come free before its last messages have been delivered. */
const QUIET_MS = 50;

export interface ChannelOptions<Incoming> {
  /** The calls that the other side may make. It can reach nothing else. */
  serve?: object;
  onMessage?(message: Incoming): void;
  /** A message has come that the browser could not read. */
  onUnreadable?(): void;
  /** Decides when each message is handled. It must keep their order. */
  admit?(handle: () => void): void;
}

/** One port, carrying Comlink calls in both directions beside bare messages. No call outlives the channel. */
export class Channel<Peer extends Calls<Peer>, Incoming extends unknown[], Outgoing extends unknown[]> {
  /** How many messages have come. */
  heard = 0;
  readonly #port: Port;
  readonly #endpoint: Endpoint;
  readonly #listener: PortListener;
  readonly #unanswered = new Set<(error: Error) => void>();
  /** Made when first needed, and held from then on, since Comlink sends a message when it is collected. */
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
    this.#peer ??= wrap<Dispatch>(weakly(new WeakRef(this.#endpoint))) as Dispatch;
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

/** Calls back once the messages that were on their way have come, as `heard` counts them. */
export function onceQuiet(clock: Clock, heard: () => number, callback: () => void): Cancel {
  let cancel: Cancel;
  const wait = (before: number): void => {
    cancel = clock.after(QUIET_MS, () => (heard() === before ? callback() : wait(heard())));
  };
  wait(heard());
  return () => cancel();
}

/** Comlink keeps an endpoint alive for as long as its proxy, and the channel's own leads back to that proxy. */
function weakly(endpoint: WeakRef<Endpoint>): Endpoint {
  return {
    postMessage: (...args) => endpoint.deref()?.postMessage(...args),
    addEventListener: (...args) => endpoint.deref()?.addEventListener(...args),
    removeEventListener: (...args) => endpoint.deref()?.removeEventListener(...args),
  };
}

/** Comlink would also let the other side walk to, and set, any property of what is exposed. */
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
      return { value: await Reflect.get(served, method)(...args) };
    } catch (error) {
      return {
        code: error instanceof BusinessError ? error.code : ErrorCode.HubUnavailable,
        message: messageOf(error),
      };
    }
  };
}
