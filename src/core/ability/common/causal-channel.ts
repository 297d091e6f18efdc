import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import type { Port } from '../../base/platform.ts';
import { deserialize, type Serialized, serialize } from '../../binding/serialize.ts';
import { type Calls, Channel, type ResultOf } from '../../protocol/channel.ts';
import type { Connect } from '../../protocol/lobby.ts';
import type { Sequence } from '../../protocol/messages.ts';

/** A context's place in the hub's order. */
export interface Causality {
  /** Resolves to a sequence number that includes all that this context has written and read so far. */
  sequence(): Promise<Sequence>;
  reach(sequence: Sequence): Promise<void>;
}

type Answer = { sequence: Sequence; failed: boolean; result: Serialized };
type Envelope = { deliver(sequence: Sequence, method: string, args: Serialized): Promise<Answer>; connect: Connect };

export interface CausalOptions<Incoming> {
  causality(): Causality;
  serve: object;
  /** Serves the other side's `connect`. */
  connect?: Connect;
  onMessage(message: Incoming): void;
}

/**
 * Calls between a page and an ability. They go straight across while writes go by way of the hub, so each call and
 * reply names a sequence number in the hub's order, and waits at the other end until the replica there has reached it.
 */
export class CausalChannel<Peer extends Calls<Peer>, Incoming extends unknown[], Outgoing extends unknown[]> {
  readonly #channel: Channel<Envelope, Incoming, Outgoing>;
  readonly #causality: () => Causality;
  readonly #served: object;
  // Waiting must not let one message overtake another.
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

  /** The one call that cannot wait for the hub, since it is how the hub is found. */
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

/** An error always gets through, even when something attached to it cannot. */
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
