import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import type { Port } from '../../base/platform.ts';
import { deserialize, type Serialized, serialize } from '../../binding/serialize.ts';
import { type Calls, Channel, type ResultOf } from '../../protocol/channel.ts';
import type { Connect } from '../../protocol/lobby.ts';
import type { Sequence } from '../../protocol/messages.ts';
import type { Barriers } from '../../sync/barriers.ts';

type Answer = { sequence: Sequence; failed: boolean; result: Serialized };
type Envelope = { deliver(sequence: Sequence, method: string, args: Serialized): Promise<Answer>; connect: Connect };

export interface CausalOptions<Incoming> {
  causality(): Barriers;
  serve: object;
  /** Serves the other side's `connect`. */
  connect?: Connect;
  onMessage(message: Incoming): void;
}

/**
 * Carries calls between a page and an ability. Calls go directly while writes go through the hub, so a call could
 * arrive before the writes that preceded it. To prevent that, each call and reply carries a sequence number, and is
 * handled only once the receiver's replica has reached it.
 */
export class CausalChannel<Peer extends Calls<Peer>, Incoming extends unknown[], Outgoing extends unknown[]> {
  readonly #channel: Channel<Envelope, Incoming, Outgoing>;
  readonly #causality: () => Barriers;
  readonly #served: object;
  // Messages wait in these two chains, so that one with a shorter wait cannot overtake an earlier one.
  #sending: Promise<unknown> = Promise.resolve();
  #receiving: Promise<unknown> = Promise.resolve();

  constructor(port: Port, { causality, serve, connect, onMessage }: CausalOptions<Incoming>) {
    this.#causality = causality;
    this.#served = serve;
    const envelope: Partial<Envelope> = { deliver: (...call) => this.#answer(...call), connect };
    this.#channel = new Channel(port, { serve: envelope, onMessage });
  }

  post(message: Outgoing): void {
    this.#channel.post(message);
  }

  /** Connects the worker to the hub. Unlike other calls it waits for no sequence number, since there is no hub yet. */
  readonly connect: Connect = (caller, port) => this.#channel.call('connect', [caller, port], [port as MessagePort]);

  /** The arguments are copied before this returns, and it throws if they cannot be. */
  call<Name extends keyof Peer & string>(
    method: Name,
    args: Parameters<Peer[Name]>,
    placeOf: (index: number) => string = () => `An argument of ${method}`,
  ): Promise<ResultOf<Peer[Name]>> {
    return this.#send(method, serialize(args, placeOf)) as Promise<ResultOf<Peer[Name]>>;
  }

  close(reason: Error): void {
    this.#channel.close(reason);
  }

  async #send(method: string, args: Serialized): Promise<unknown> {
    const { sequence, failed, result } = await this.#channel.call('deliver', [
      await this.#awaitOwnWrites(),
      method,
      args,
    ]);
    await this.#catchUp(sequence);
    const [value] = deserialize(result);
    if (failed) throw value;
    return value;
  }

  async #answer(sequence: Sequence, method: string, args: Serialized): Promise<Answer> {
    await this.#catchUp(sequence);
    let outcome: Omit<Answer, 'sequence'>;
    try {
      const returned = Reflect.get(this.#served, method)(...deserialize(args));
      const value = typeof returned?.then === 'function' ? await returned : returned;
      outcome = { failed: false, result: serialize([value], () => 'The result') };
    } catch (error) {
      outcome = { failed: true, result: serializeError(error) };
    }
    return { sequence: await this.#awaitOwnWrites(), ...outcome };
  }

  #awaitOwnWrites(): Promise<Sequence> {
    const sequence = this.#causality().sequence();
    const sent = this.#sending.then(() => sequence);
    this.#sending = sent;
    return sent;
  }

  #catchUp(sequence: Sequence): Promise<unknown> {
    this.#receiving = this.#receiving.then(() => this.#causality().reach(sequence));
    return this.#receiving;
  }
}

/** If something attached to the error cannot be sent, sends its code, message and stack alone. */
function serializeError(error: unknown): Serialized {
  const place = (): string => 'The error';
  try {
    return serialize([error], place);
  } catch {
    const { code, stack } = Object(error);
    const bare = new BusinessError(typeof code === 'number' ? code : ErrorCode.CallbackFailed, messageOf(error));
    return serialize([Object.assign(bare, typeof stack === 'string' && { stack })], place);
  }
}
